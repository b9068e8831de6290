/**
 * Loads ONNX models, checks each against its manifest, and runs inference.
 *
 * <p>Any thread may load and classify. Inference runs on the calling thread.
 */
package org.fallgate.models;
