package org.fallgate.gateway.alert;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;

/**
 * What a message tells: an alert, with what a person said if that is what it is about.
 *
 * @param by the role of that person's token, or the way that their answer came
 * @param carer their name, if it is known
 * @param incidentType whether they answered a fall or a call for help
 * @param down the resident said that they are all right, but has not got up
 * @param outcome from a close
 * @param note from a close
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record News(
    @JsonUnwrapped Alert alert,
    @Nullable String by,
    @Nullable String carer,
    @Nullable String incidentType,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean down,
    @Nullable String outcome,
    @Nullable String note) {

  public static News of(Alert alert) {
    return new News(alert, null, null, null, false, null, null);
  }

  public String type() {
    return alert.type();
  }

  public News about(Alert other) {
    return new News(other, by, carer, incidentType, down, outcome, note);
  }

  public News withoutNote() {
    return new News(alert, by, carer, incidentType, down, outcome, null);
  }
}
