package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fallgate.gateway.Hub.eventually;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.channel.sia.StandInCentre;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an alarm centre hears from a running hub. */
class AlarmCentreTest {
  @TempDir Path folder;
  @AutoClose private final StandInCentre centre = new StandInCentre();
  private RunningHub hub;

  @AfterEach
  void stop() {
    hub.close();
  }

  /** Each resident is an id, which further keys may follow. */
  private String ward(String... residents) {
    return Stream.of(residents)
            .map(it -> "{id: " + it + ", sensor: {type: network}}")
            .collect(Collectors.joining(", ", "residents: [", "]\n"))
        + centre.channel(", link_test_every: never");
  }

  private List<String> zones() {
    return hub.status()
        .path("residents")
        .valueStream()
        .map(it -> it.path("id").asText() + " " + it.path("zone").asText())
        .toList();
  }

  private void expect(String... events) {
    assertThat(eventually(centre::events, all -> all.size() >= events.length))
        .containsExactly(events);
  }

  @Test
  void aZoneStaysWithItsResidentThroughEditsAndRestartsAndIsNeverHandedOn() {
    hub = new RunningHub(folder, ward("a", "b", "c"));
    String fall = hub.raise("fall", "c");
    expect("MA003");

    hub.save(ward("b", "c"));
    hub.answer(fall, "arrived", "");
    expect("MA003", "MH003");

    hub.restart(ward("d", "c"));
    assertThat(zones()).containsExactly("d 4", "c 3");
    hub.save(ward("a", "d", "c"));
    assertThat(zones()).containsExactly("a 1", "d 4", "c 3");
  }

  @Test
  void theFirstZonesAreTheFreeNumbersInTheConfigsOrder() {
    hub = new RunningHub(folder, ward("a", "b, zone: 2", "c"));
    assertThat(zones()).containsExactly("a 1", "b 2", "c 3");
  }

  @Test
  void anIncidentKeepsItsZoneWhenItsResidentIsMovedOrRemoved() {
    hub = new RunningHub(folder, ward("a", "b"));
    String fall = hub.raise("fall", "b");
    expect("MA002");

    hub.save(ward("a", "b, zone: 7"));
    hub.restart(ward("a"));
    hub.answer(fall, "resolve", "");
    expect("MA002", "MH002");
  }

  @Test
  void aZoneThatAnotherResidentHoldsIsRefused() {
    hub = new RunningHub(folder, ward("a", "b"));
    hub.save(ward("a", "b", "c, zone: 1"));

    assertThat(hub.status().at("/hub/config_error/message").asText())
        .contains("zone 1", "'a'", "'c'");
    assertThat(zones()).containsExactly("a 1", "b 2");
  }

  @Test
  void aCancelIsSentOnlyWhenItEndsTheIncident() {
    hub = new RunningHub(folder, ward("a"));
    String fall = hub.raise("fall", "a");
    expect("MA001");
    hub.post("/api/v1/residents/a/cancel", "");
    hub.answer(fall, "arrived", "");
    hub.answer(fall, "resolve", "");
    expect("MA001", "MH001");

    hub.post("/api/v1/residents/a/help", "");
    expect("MA001", "MH001", "MA001");
    hub.post("/api/v1/residents/a/cancel", "");
    expect("MA001", "MH001", "MA001", "OC001", "MH001");
  }

  @Test
  void theZoneIsRestoredWhenASecondFallEndsInsideItsCancelWindow() {
    hub = new RunningHub(folder, ward("a"));
    String first = hub.raise("fall", "a");
    expect("MA001");
    hub.save(ward("a, cancel_window: 5m"));
    hub.raise("fall", "a");
    hub.answer(first, "resolve", "");
    hub.post("/api/v1/residents/a/cancel", "");

    expect("MA001", "MH001");
  }

  @Test
  void aCentreThatListsItsAlertsStillGetsTheRestore() {
    hub = new RunningHub(folder, ward("a").replace("never", "never, alerts: [fall, battery_low]"));
    String fall = hub.raise("fall", "a");
    expect("MA001");
    hub.answer(fall, "resolve", "");
    expect("MA001", "MH001");
  }

  @Test
  void aReceiverThatRefusesOnlyLinkTestsIsAWorkingChannel() {
    centre.refuseLinkTests();
    hub = new RunningHub(folder, ward("a").replace("never", "1s"));
    eventually(() -> centre.heard, all -> all.size() >= 3);

    assertThat(hub.status().at("/channels/0/ok").asBoolean()).isTrue();
    assertThat(centre.events()).containsExactly("RP000");
  }
}
