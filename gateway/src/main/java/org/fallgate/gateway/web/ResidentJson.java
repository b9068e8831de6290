package org.fallgate.gateway.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.ScreenMessage;
import org.fallgate.gateway.situation.Situation;

/** A resident's situation and care, as the API shows them. */
final class ResidentJson {
  private ResidentJson() {}

  /** With the hub's time, so that a screen with a wrong clock still counts down rightly. */
  static ObjectNode ownState(String id, ResidentFacts facts) {
    ObjectNode json = Json.object().put("resident", id).put("name", facts.name());
    json.put("time", Json.time(facts.now().toInstant())).put("cancelled", facts.care().cancelled());
    json.setAll(care(facts));
    json.put("watched", facts.watched());
    json.putPOJO("pause", facts.care().pause()).putPOJO("situation", Situation.of(facts));
    return json.putPOJO("screen", ScreenMessage.of(facts));
  }

  /** Their part of the status, but for what the config and the sensor say. */
  static ObjectNode inStatus(String id, ResidentFacts facts) {
    ObjectNode json = Json.object().put("id", id).put("name", facts.name());
    json.putPOJO("situation", Situation.of(facts)).put("reporting", facts.reporting());
    json.put("watched", facts.watched());
    json.putPOJO("incidents", facts.care().unresolved()).set("care", care(facts));
    return facts.care().pause() == null ? json : json.putPOJO("pause", facts.care().pause());
  }

  private static ObjectNode care(ResidentFacts facts) {
    CareState care = facts.care();
    ObjectNode json = Json.object().put("incident", care.incident());
    json.put("fall", care.fall() != null).put("help", care.help());
    json.putPOJO("cancel_until", care.askingUntil()).put("calling", care.calling());
    json.put("unreachable", care.unreachable()).putPOJO("unwatched", care.unwatched());
    json.putPOJO("coming_since", care.comingSince()).put("carer", care.carer());
    return json.put("arrived", care.arrived()).put("on_floor", facts.onFloor());
  }
}
