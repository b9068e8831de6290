package org.fallgate.simulator.synthetic;

/** Something that the synthetic resident does. Whoever is down gets up first where need be. */
public enum Activity {
  STAND,
  WALK,
  SIT,
  /** Lies down on a bed, by way of sitting on it. */
  LIE_DOWN,
  /** Trips, recovers with quick steps, and walks on. */
  STUMBLE,
  /** Trips, falls forwards, and stays on the floor. */
  FALL,
  GET_UP,
  /** Not the resident: the sensor is taken off, and lies on a table until the next step. */
  SET_DOWN,
  /** The sensor sends nothing, and the wearer stays as they are. */
  SILENT
}
