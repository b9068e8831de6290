package org.fallgate.gateway.channel;

import com.fasterxml.jackson.annotation.JsonProperty;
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
 * @param ackUrl acknowledges the incident, while it is open
 * @param arrivedUrl says that someone is with the resident, until someone is or it is resolved
 * @param ackReply does what {@code ackUrl} does, once, when it comes back to {@link
 *     CareCommands#reply}
 * @param arrivedReply the same for {@code arrivedUrl}
 * @param residentName null in a message about the hub itself
 * @param notes only in a call for help, on a channel that asks for them
 * @param zone the number at an alarm centre; null in a message about the hub itself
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
    @Nullable String ackUrl,
    @Nullable String arrivedUrl,
    @Nullable String ackReply,
    @Nullable String arrivedReply,
    @Nullable String residentName,
    @Nullable String location,
    @Nullable String notes,
    @Nullable Integer zone) {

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
        id,
        channel,
        corrected,
        incident,
        urgency,
        reminder,
        title,
        newText,
        ackUrl,
        arrivedUrl,
        ackReply,
        arrivedReply,
        residentName,
        location,
        notes,
        zone);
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
    Json.putText(body, "resident_name", residentName);
    Json.putText(body, "location", location);
    Json.putText(body, "notes", notes);
    Json.putText(body, "ack_url", ackUrl);
    Json.putText(body, "arrived_url", arrivedUrl);
    return body;
  }
}
