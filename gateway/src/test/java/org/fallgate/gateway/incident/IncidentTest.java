package org.fallgate.gateway.incident;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.situation.IncidentState;
import org.fallgate.gateway.situation.Urgency;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidentTest {
  private static final Subject ANN = new Subject("Ann", "Flat 2", 3);
  private static final Instant NOON = Instant.parse("2025-03-01T12:00:00Z");

  private static Incident fall() {
    return Incident.openedBy(
        Alerts.of("fall"), Alerts.of("pre_impact"), ANN, Escalation.startingAt(0));
  }

  @ParameterizedTest
  @CsvSource({
    "OPEN, OPEN, false",
    "OPEN, ACKNOWLEDGED, true",
    "OPEN, RESOLVED, true",
    "ACKNOWLEDGED, OPEN, false",
    "ACKNOWLEDGED, ACKNOWLEDGED, false",
    "ACKNOWLEDGED, RESOLVED, true",
    "RESOLVED, OPEN, false",
    "RESOLVED, ACKNOWLEDGED, false",
    "RESOLVED, RESOLVED, false"
  })
  void anAnswerOnlyEverMovesItOn(IncidentState from, IncidentState to, boolean accepted) {
    Incident fall = fall();
    fall.apply(new IncidentEvent.Answered(from, NOON, OnBench.CARER, Report.NONE));
    int entries = fall.timeline().size();

    assertThat(fall.apply(new IncidentEvent.Answered(to, NOON, OnBench.CARER, Report.NONE)))
        .isEqualTo(accepted);
    assertThat(fall.status().state()).isEqualTo(accepted ? to : from);
    assertThat(fall.timeline()).hasSize(entries + (accepted ? 1 : 0));
  }

  @Test
  void theSensorSetsTheUrgencyAndNeverTheState() {
    Incident fall = fall();
    fall.apply(new IncidentEvent.Raised(Alerts.of("long_lie")));
    assertThat(fall.urgency()).isEqualTo(Urgency.CRITICAL);
    fall.apply(new IncidentEvent.Raised(Alerts.of("recovered")));
    assertThat(fall.urgency()).isEqualTo(Urgency.NORMAL);
    assertThat(fall.is(IncidentState.OPEN)).isTrue();
  }

  @Test
  void aStoredDocumentIsWrittenBackToTheLetter() {
    String alert =
        """
        {"id":"a","type":"fall","resident":"room-1","time":"2025-03-01T12:00:00.250Z","rule":"fall",\
        "latency_ms":1.5,"lead_time_ms":-20.125,"model":"confirm","confidence":0.9375,"t":12.0,\
        "impact_t":11.0,"warning_t":10.5,"rules_version":"r1","model_version":"m1","detail":"Words.",\
        "unconfirmed":true,"degraded":true,"stale":true}""";
    String document =
        """
        {"id":"a","type":"fall","resident":"room-1","time":"2025-03-01T12:00:00.250Z",\
        "resident_name":"Ann","state":"resolved","verdict":"real","urgency":"high","alert":%1$s,"timeline":[\
        {"time":"2025-03-01T12:00:00.250Z","event":"fall","alert":%1$s},\
        {"time":"2025-03-01T12:00:01Z","event":"delivery_delayed","channel":"family","type":"fall",\
        "message_id":"m","reminder":false,"reason":"cannot connect"},\
        {"time":"2025-03-01T12:00:02Z","event":"delivered","channel":"family","type":"fall",\
        "message_id":"m","reminder":true},\
        {"time":"2025-03-01T12:01:00Z","event":"acknowledged","by":"link"},\
        {"time":"2025-03-01T12:02:00Z","event":"verdict","verdict":"real","by":"carer"},\
        {"time":"2025-03-01T12:03:00Z","event":"resolved","by":"admin"}],\
        "acknowledged_at":"2025-03-01T12:01:00Z","resolved_at":"2025-03-01T12:03:00Z",\
        "zone":7,"location":"Flat 9"}"""
            .formatted(alert);

    Incident read =
        IncidentJson.read(
            Json.read(document, JsonNode.class), ANN, false, Escalation.startingAt(0));

    assertThat(Json.write(IncidentJson.stored(read))).isEqualTo(document);
  }
}
