/**
 * Turns the bytes of users' files into text, for every module.
 *
 * <p>Any thread may call.
 */
package org.fallgate.rules.text;
