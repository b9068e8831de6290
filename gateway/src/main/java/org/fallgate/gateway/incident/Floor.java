package org.fallgate.gateway.incident;

/** Whether a resident has got up from each fall that is not marked false, even a closed one. */
public enum Floor {
  UP,
  /** They have not, and nobody has come to them since the last. */
  UNREACHED,
  /** They have not, but someone has come. */
  REACHED
}
