package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Objects;
import org.fallgate.gateway.Alerts;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.incident.Actor;
import org.fallgate.gateway.incident.IncidentDocument;
import org.fallgate.gateway.incident.Resolution;
import org.fallgate.gateway.notification.AckLinks;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** "I'm coming" as a promise, and who is said to have kept it. */
class ArrivalTest extends WithCareFixture {
  private static final Actor NIGHTS = new Actor("carer", "Night shift");

  @BeforeEach
  void withAPromiseAndAThirdStep() {
    restartWith(
        yaml ->
            yaml.replace(
                    "escalation:",
                    "  - {id: centre, type: webhook, url: 'http://127.0.0.1/'}\nescalation:")
                .replace(
                    "repeat_every: 2m",
                    "  - {after: 150s, notify: [centre]}\nrepeat_every: 1h\narrive_within: 5m"));
  }

  private void reply(String text) {
    AckLinks.open(folder)
        .verified(text)
        .ifPresent(reply -> bench.run(() -> bench.loop.reply(reply, Actor.unnamed("ntfy"))));
  }

  @Test
  void anAnswerWithNoArrivalTellsThoseToldAndCallsOnlyTheNextStep() {
    String id = bench.raise("fall");
    bench.pass(10);
    bench.run(() -> bench.loop.answers.acknowledge(bench.incident(id), NIGHTS));
    assertThat(bench.last().text()).isEqualTo("Night shift set out for Room 1 at 12:00 on 1 Mar.");
    assertThat(care().carer()).isEqualTo("Night shift");
    bench.pass(100);
    acknowledge(id);
    bench.pass(270);

    assertThat(bench.told())
        .containsExactly(
            "0 family fall",
            "10 family acknowledged",
            "310 family not_arrived",
            "310 neighbour fall",
            "370 centre fall");
    assertThat(bench.attempts.get(2).message().text())
        .endsWith("Night shift said that they were coming.");
    assertThat(state(id)).isEqualTo("open");
    assertThat(care().comingSince()).isNull();
    assertThat(bench.raised).containsExactly("not_arrived");
  }

  @ParameterizedTest
  @ValueSource(ints = {60, -100_000})
  void thePromiseSurvivesAKillWhateverTheClockDoes(int offSeconds) {
    acknowledge(bench.raise("fall"));
    bench.pass(120);
    kill(Duration.ofSeconds(offSeconds));
    bench.pass(180);
    assertThat(bench.told()).contains((offSeconds > 0 ? 240 : 300) + " neighbour fall");
  }

  @Test
  void anArrivalEndsTheCallsOfAllThatTheResidentWaitsOn() {
    String first = bench.raise("fall");
    acknowledge(first);
    String second = bench.raise("fall");
    bench.run(() -> bench.loop.answers.arrived(bench.incident(first), NIGHTS));
    assertThat(bench.last().text()).startsWith("Night shift reached Room 1");
    assertThat(care().arrived()).isTrue();
    int told = bench.told().size();
    bench.raise("long_lie");
    kill(Duration.ZERO);
    bench.skip(Duration.ofHours(2));

    assertThat(bench.told()).hasSize(told);
    assertThat(state(second)).isEqualTo("acknowledged");
  }

  @Test
  void anArrivalToldOfAFallThatIsLongOverSaysNothingOfTodays() {
    String old = bench.raise("fall");
    bench.raise("recovered");
    resolve(old);
    String today = bench.raise("fall");
    arrive(old);
    assertThat(state(today)).isEqualTo("open");
  }

  @Test
  void aCloseNamesTheCarerAndKeepsItsReportThroughARestart() {
    String id = bench.raise("fall");
    bench.run(
        () ->
            bench.loop.answers.resolve(
                bench.incident(id), NIGHTS, new Resolution("hurt", "Left wrist.")));
    assertThat(bench.last().title()).isEqualTo("Closed: Room 1");
    assertThat(bench.last().text()).endsWith("Night shift closed it. They are hurt.");
    bench.run(
        () ->
            bench.loop.answers.resolve(
                bench.incident(id), CARER, new Resolution("ambulance", null)));
    kill(Duration.ZERO);

    JsonNode stored = Json.<JsonNode>tree(IncidentDocument.stored(bench.incident(id)));
    assertThat(stored.path("outcome").asText()).isEqualTo("ambulance");
    assertThat(stored.path("note").asText()).isEqualTo("Left wrist.");
    assertThat(stored.path("resolved_carer").asText()).isEqualTo("Night shift");
    assertThat(stored.path("timeline").findValuesAsText("carer")).containsExactly("Night shift");
    assertThat(bench.timeline(id)).containsSubsequence("resolved", "noted");
  }

  @Test
  void aReplyWorksOnceAndForItsOwnIncidentAndActionAlone() {
    String id = bench.raise("fall");
    Message call = bench.last();
    String coming = Objects.requireNonNull(call.buttons().ackReply());
    String here = Objects.requireNonNull(call.buttons().arrivedReply());
    String other = bench.raise(Alerts.of("fall", "room-2", bench.wall));
    reply(coming.replace(id, other));
    reply(coming.replace("ack.", "arrived."));
    reply("I'm coming");
    assertThat(state(id)).isEqualTo("open");
    assertThat(state(other)).isEqualTo("open");

    reply(coming);
    assertThat(state(id)).isEqualTo("acknowledged");
    bench.skip(Duration.ofMinutes(5));
    kill(Duration.ZERO);
    reply(coming);
    assertThat(state(id)).isEqualTo("open");

    reply(here);
    assertThat(care().arrived()).isTrue();
    help();
    reply(here);
    assertThat(state(id)).isEqualTo("open");
    reply(Objects.requireNonNull(bench.last().buttons().ackReply()));
    assertThat(state(id)).isEqualTo("acknowledged");
  }
}
