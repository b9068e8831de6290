package org.fallgate.campaign;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fallgate.gateway.Receiver;

/** A webhook that stands for a person, and fails when told to. Campaign thread. */
final class Phone implements AutoCloseable {
  private final String channel;
  private final FallLog log;
  private final Receiver receiver = new Receiver();
  private final Map<String, List<String>> answersByFall = new HashMap<>();
  private final Map<String, Integer> answerCounts = new TreeMap<>();
  private int callsRead;
  private int failingTurns;

  Phone(String channel, FallLog log) throws IOException {
    this.channel = channel;
    this.log = log;
  }

  String channel() {
    return channel;
  }

  String url() {
    return receiver.url("/" + channel);
  }

  /** The status may be {@link Receiver#SILENT} or {@link Receiver#DOWN}. */
  void fail(int status, Map<String, String> headers, int turns) {
    receiver.answer(status, headers);
    failingTurns = turns;
  }

  void heal() {
    receiver.answer(200);
    failingTurns = 0;
  }

  void endTurn() {
    if (--failingTurns <= 0) {
      heal();
    }
  }

  /** Enters the calls since the last reading in the log. */
  void readCalls() {
    for (; callsRead < receiver.calls().size(); callsRead++) {
      Receiver.Call call = receiver.calls().get(callsRead);
      JsonNode message = call.json();
      String type = message.path("type").asText();
      String incident = message.path("incident").asText();
      // A long lie opens an incident of its own when the hub knows of no fall before it.
      boolean fall =
          type.equals("fall")
              || (type.equals("long_lie") && message.path("id").asText().equals(incident));
      String answer = word(call.status());
      answerCounts.merge(
          key(fall ? "fall" : type.equals("test") ? type : "notice", answer), 1, Integer::sum);
      if (fall) {
        answersByFall.computeIfAbsent(incident, id -> new ArrayList<>()).add(answer);
        if (call.status() / 100 == 2) {
          log.reach(incident);
        }
      }
    }
  }

  private static String key(String kind, String answer) {
    return kind + ": " + answer;
  }

  private static String word(int status) {
    return switch (status) {
      case Receiver.SILENT -> "silence";
      case Receiver.DOWN -> "hang-up";
      default -> String.valueOf(status);
    };
  }

  int throttledNotices() {
    readCalls();
    return answerCounts.getOrDefault(key("notice", "429"), 0);
  }

  /** How often each kind of message met each answer. */
  Map<String, Integer> answerCounts() {
    return answerCounts;
  }

  String attemptsAt(String fall) {
    return channel
        + ": "
        + String.join(" ", answersByFall.getOrDefault(fall, List.of("not tried")));
  }

  @Override
  public void close() {
    receiver.close();
  }
}
