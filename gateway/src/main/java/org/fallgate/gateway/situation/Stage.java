package org.fallgate.gateway.situation;

/** How a resident can be, most urgent first. They are in the first stage that fits. */
public enum Stage {
  NOT_ARRIVED(Tone.ALARM, "Nobody has arrived"),
  STILL_DOWN(Tone.ALARM, "Still down"),
  HELP(Tone.ALARM, "Has called for help"),
  FALLEN(Tone.ALARM, "Has fallen"),
  STILL_DOWN_AFTER_ANSWER(Tone.ALARM, "Still down"),
  UP_AGAIN(Tone.ALARM, "Fell, now up again"),
  ASKING(Tone.ALARM, "Has fallen"),
  COMING(Tone.ALARM, "Help is coming"),
  DOWN_AFTER_CLOSE(Tone.ALARM, "Still down"),
  ATTENDED(Tone.ATTENDED, "Someone is there"),
  NOT_DETECTING(Tone.WARN, "Not watched"),
  NO_DATA(Tone.WARN, "No data yet"),
  NO_SIGNAL(Tone.WARN, "No signal"),
  NOT_WORN(Tone.WARN, "Not worn"),
  SENSOR_FAULT(Tone.WARN, "Sensor fault"),
  POOR_SIGNAL(Tone.WARN, "Poor signal"),
  UNREACHABLE(Tone.WARN, "Nobody to call"),
  BATTERY_LOW(Tone.WARN, "Battery low"),
  INPUT_PROBLEM(Tone.WARN, "Check an input"),
  PAUSED(Tone.UNKNOWN, "Paused"),
  PLANNED_REST(Tone.UNKNOWN, "Planned rest"),
  NOT_CLOSED(Tone.UNKNOWN, "Not closed yet"),
  NOT_UP(Tone.UNKNOWN, "Not up yet"),
  ALL_RIGHT(Tone.OK, "All right");

  final Tone tone;
  final String headline;

  Stage(Tone tone, String headline) {
    this.tone = tone;
    this.headline = headline;
  }
}
