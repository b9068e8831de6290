package org.fallgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.apiguardian.api.API;
import org.fallgate.gateway.config.MessageTypes;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.situation.Urgency;
import org.jspecify.annotations.Nullable;

/**
 * One thing to tell through one channel. Stored as JSON until it has been delivered.
 *
 * @param id the same on every retry, so that a receiver can drop repeats
 * @param alert the live alert; never changed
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
    ObjectNode alert,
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
      Set.of(AlertTypes.FALL, AlertTypes.LONG_LIE, MessageTypes.HELP, MessageTypes.NOT_ARRIVED);

  /** Whether a message of this type asks someone to come. */
  @API(status = API.Status.INTERNAL)
  public static boolean isCall(String type) {
    return CALLS.contains(type);
  }

  public static String newId() {
    return "msg_" + UUID.randomUUID().toString().replace("-", "");
  }

  /** The same message, with its id, about a corrected alert. */
  public Message reworded(ObjectNode corrected, String newText) {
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
    return alert.path("type").asText();
  }

  /** Empty for a message about the hub itself. */
  public String resident() {
    return alert.path("resident").asText(AlertJson.NO_RESIDENT);
  }

  /** Someone may be on the floor: retried quickly, and never given up for its age. */
  public boolean callsForHelp() {
    return isCall(type());
  }

  /** A test goes out as a call does, or it would prove nothing of one. */
  boolean travelsAsCall() {
    return callsForHelp() || type().equals(MessageTypes.TEST);
  }

  /** The live alert, with what a person needs added to it. */
  ObjectNode body(String hubId) {
    ObjectNode body = alert.deepCopy();
    body.put("message_id", id).put("hub", hubId).put("title", title).put("message", text);
    body.put("urgency", urgency.name().toLowerCase(Locale.ROOT)).put("reminder", reminder);
    AlertJson.put(body, "incident", incident);
    AlertJson.put(body, "resident_name", residentName);
    AlertJson.put(body, "location", location);
    AlertJson.put(body, "notes", notes);
    AlertJson.put(body, "ack_url", ackUrl);
    AlertJson.put(body, "arrived_url", arrivedUrl);
    return body;
  }
}
