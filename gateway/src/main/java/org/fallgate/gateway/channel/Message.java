package org.fallgate.gateway.channel;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Set;
import java.util.UUID;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.News;
import org.fallgate.gateway.alert.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * One thing to tell through one channel. Stored as JSON until it has been delivered.
 *
 * @param id the same on every retry, so that a receiver can drop repeats
 * @param news under the name "alert" in the stored JSON
 * @param reminder this channel has been told of this fall before
 */
public record Message(
    String id,
    String channel,
    @JsonProperty("alert") News news,
    @Nullable String incident,
    Urgency urgency,
    boolean reminder,
    String title,
    String text,
    @JsonUnwrapped Buttons buttons,
    @JsonUnwrapped Whereabouts whereabouts) {

  /**
   * How a carer can answer; null for what the incident no longer takes.
   *
   * @param ackUrl says "I'm coming", or "I'll check" of a resident who is unwatched
   * @param outUrl says that such a resident is out
   * @param ackReply does what {@code ackUrl} does, once, when it comes back to {@link
   *     CareCommands#reply}
   */
  public record Buttons(
      @Nullable String ackUrl,
      @Nullable String arrivedUrl,
      @Nullable String ackReply,
      @Nullable String arrivedReply,
      @Nullable String outUrl,
      @Nullable String outReply) {
    public static final Buttons NONE = new Buttons(null, null, null, null, null, null);
  }

  /**
   * Whom it is about; all null in a message about the hub itself.
   *
   * @param notes only in a call for help, on a channel that asks for them
   * @param zone the number at an alarm centre
   */
  public record Whereabouts(
      @Nullable String residentName,
      @Nullable String location,
      @Nullable String notes,
      @Nullable Integer zone) {
    public static final Whereabouts NONE = new Whereabouts(null, null, null, null);
  }

  private static final Set<String> CALLS =
      Set.of(AlertTypes.FALL, AlertTypes.LONG_LIE, AlertTypes.HELP, AlertTypes.NOT_ARRIVED);

  /** Whether a message of this type asks someone to come. */
  public static boolean isCall(String type) {
    return CALLS.contains(type);
  }

  public static String newId() {
    return "msg_" + UUID.randomUUID().toString().replace("-", "");
  }

  /** The same message, with its id, about a corrected alert. */
  public Message reworded(News corrected, String newText) {
    return new Message(
        id, channel, corrected, incident, urgency, reminder, title, newText, buttons, whereabouts);
  }

  public String type() {
    return news.type();
  }

  /** Empty for a message about the hub itself. */
  public String resident() {
    return news.alert().resident();
  }

  /** Someone may be on the floor: retried quickly, and never given up for its age. */
  public boolean callsForHelp() {
    return isCall(type());
  }

  /** A test goes out as a call does, or it would prove nothing of one. */
  public boolean travelsAsCall() {
    return callsForHelp() || type().equals(AlertTypes.TEST);
  }

  /** The live alert, with what a person needs added to it. */
  public ObjectNode body(String hubId) {
    ObjectNode body = Json.tree(news);
    body.put("message_id", id).put("hub", hubId).put("title", title).put("message", text);
    body.put("urgency", Json.word(urgency)).put("reminder", reminder);
    Json.putText(body, "incident", incident);
    Json.putText(body, "resident_name", whereabouts.residentName);
    Json.putText(body, "location", whereabouts.location);
    Json.putText(body, "notes", whereabouts.notes);
    Json.putText(body, "ack_url", buttons.ackUrl);
    Json.putText(body, "arrived_url", buttons.arrivedUrl);
    Json.putText(body, "out_url", buttons.outUrl);
    return body;
  }
}
