package org.fallgate.gateway.alert;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.util.Locale;
import org.fallgate.rules.event.Finding;
import org.jspecify.annotations.Nullable;

/**
 * What a rule decided, the same live and in a replay. Times are on the wearer's clock: seconds from
 * the first sample.
 *
 * @param t the newest input sample that the decision used
 * @param rule the name of the EPL statement
 * @param model the model that was asked, if any
 * @param modelVersion the start of that model's SHA-256
 * @param impactT when the impact was measured, on a fall or near-fall
 * @param warningT when this fall was warned of, if it was
 * @param unconfirmed the sensor went silent before the fall could be confirmed
 * @param degraded the model failed, so thresholds alone decided
 * @param detail a sentence for people, such as the cause of a sensor fault
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record Decision(
    @JsonInclude @JsonSetter(nulls = Nulls.FAIL) String type,
    @Measured @JsonDeserialize(using = Measured.NanIfAbsent.class) double t,
    @JsonInclude @JsonSetter(nulls = Nulls.AS_EMPTY) String rule,
    @JsonSetter(nulls = Nulls.AS_EMPTY) String rulesVersion,
    @Nullable String model,
    @Nullable String modelVersion,
    @Measured @Nullable Double confidence,
    @Measured @Nullable Double impactT,
    @Measured @Nullable Double warningT,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean unconfirmed,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean degraded,
    @Nullable String detail,
    @Nullable Urgency urgency) {
  public static Decision of(
      Finding it, double t, String rulesVersion, @Nullable String modelVersion) {
    Urgency urgency =
        it.urgency() == null ? null : Urgency.valueOf(it.urgency().toUpperCase(Locale.ROOT));
    return new Decision(
        it.type(),
        t,
        it.rule(),
        rulesVersion,
        it.model(),
        modelVersion,
        it.confidence(),
        it.impactT(),
        it.warningT(),
        it.unconfirmed(),
        it.degraded(),
        it.detail(),
        urgency);
  }

  /** A decision that needed no model and carries no measurement. */
  public static Decision plain(
      String type, double t, String rule, String rulesVersion, @Nullable String detail) {
    return new Decision(
        type, t, rule, rulesVersion, null, null, null, null, null, false, false, detail, null);
  }

  Decision withDetail(String other) {
    return new Decision(
        type,
        t,
        rule,
        rulesVersion,
        model,
        modelVersion,
        confidence,
        impactT,
        warningT,
        unconfirmed,
        degraded,
        other,
        urgency);
  }
}
