package org.fallgate.models;

/** A model that cannot be loaded or run. The message names the file and the remedy. */
public final class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ModelException(String message) {
    super(message);
  }

  ModelException(Manifest model, String problem) {
    this(model.onnxFile() + ": " + problem);
  }
}
