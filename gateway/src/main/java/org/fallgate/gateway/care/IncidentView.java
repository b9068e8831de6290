package org.fallgate.gateway.care;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import org.fallgate.gateway.incident.IncidentDocument;
import org.jspecify.annotations.Nullable;

/**
 * An incident as the API shows it: what is stored, and what follows from the config and the timers.
 *
 * @param notes the resident's, from the config
 * @param down the resident has not got up from this fall
 */
public record IncidentView(
    @JsonUnwrapped IncidentDocument stored,
    @Nullable String notes,
    @Nullable Instant cancelUntil,
    @Nullable Instant arrivalDue,
    boolean down) {}
