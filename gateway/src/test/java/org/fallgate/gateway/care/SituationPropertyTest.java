package org.fallgate.gateway.care;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.fallgate.gateway.care.RandomDay.Step;
import org.fallgate.gateway.config.WeeklyHours;
import org.fallgate.gateway.detection.live.ResidentSensors;
import org.fallgate.gateway.homeassistant.RetainedState;
import org.fallgate.gateway.situation.CareState;
import org.fallgate.gateway.situation.HomeSummary;
import org.fallgate.gateway.situation.ResidentFacts;
import org.fallgate.gateway.situation.Stage;
import org.fallgate.gateway.situation.Tone;
import org.fallgate.gateway.situation.Wearables;
import org.fallgate.gateway.web.Surfaces;

/** Whatever happens in a day, every surface says the same of the resident. */
class SituationPropertyTest {
  @Provide
  Arbitrary<List<Step>> days() {
    return RandomDay.steps();
  }

  @Property(tries = 150, seed = "25")
  void allSurfacesAgreeAndNoneIsCalmWhileSomeoneIsDownAndUnreached(
      @ForAll("days") List<Step> steps, @ForAll boolean window) throws IOException {
    try (RandomDay day = new RandomDay(Files.createTempDirectory("care"), window, -1)) {
      for (Step step : steps) {
        day.take(step);
        ResidentFacts facts = facts(day, step.number());
        Surfaces shown = Surfaces.of(facts);
        JsonNode mqtt = RetainedState.of(facts);
        Statistics.collect(shown.status().at("/situation/stage").asText());

        expectAgreement(shown, mqtt);
        if (day.needsSomeone()) {
          assertThat(shown.status().at("/situation/tone").asText()).isEqualTo("alarm");
          assertThat(shown.status().at("/situation/stage").asText()).isNotEqualTo("up_again");
          assertThat(HomeSummary.of(List.of(facts), List.of(), List.of(), List.of()).tone())
              .isEqualTo(Tone.ALARM);
          assertThat(shown.state().at("/screen/headline").asText()).doesNotContain("with you");
          assertThat(shown.link().findValuesAsText("kind")).contains("here");
          assertThat(mqtt.path("on_floor").asText()).isEqualTo("ON");
          assertThat(mqtt.path("care").asText()).isNotEqualTo("arrived");
        }
      }
    }
    Statistics.coverage(
        seen ->
            Stream.of(
                    "not_arrived",
                    "still_down",
                    "help",
                    "fallen",
                    "up_again",
                    "asking",
                    "coming",
                    "down_after_close",
                    "attended",
                    "no_signal",
                    "paused",
                    "all_right")
                .forEach(stage -> seen.check(stage).count(count -> count > 0)));
  }

  /** The sensor is in trouble at every other step. */
  private static ResidentFacts facts(RandomDay day, int number) {
    String sensor =
        number % 2 == 0 ? "fine" : Wearables.CONDITIONS.get(number % Wearables.CONDITIONS.size());
    return new ResidentFacts(
        "Room 1",
        day.bench.loop.views.care().getOrDefault(RandomDay.RESIDENT, CareState.ALL_WELL),
        day.away ? ResidentSensors.NONE : Wearables.only(List.of(sensor)),
        WeeklyHours.NEVER,
        null,
        true,
        day.bench.wall.atZone(ZoneOffset.UTC));
  }

  private static void expectAgreement(Surfaces shown, JsonNode mqtt) {
    JsonNode situation = shown.status().path("situation");
    JsonNode care = shown.status().path("care");
    assertThat(shown.state().path("situation")).isEqualTo(situation);
    care.properties()
        .forEach(it -> assertThat(shown.state().get(it.getKey())).isEqualTo(it.getValue()));
    assertThat(mqtt.path("situation")).isEqualTo(situation.path("stage"));
    for (String flag : List.of("fall", "help", "on_floor", "unreachable")) {
      assertThat(mqtt.path(flag).asText()).isEqualTo(care.path(flag).asBoolean() ? "ON" : "OFF");
    }
    String phase = mqtt.path("care").asText();
    assertThat(shown.state().at("/screen/kind").asText().replace("reminder", "calm"))
        .isEqualTo(Map.of("idle", "calm", "arrived", "coming").getOrDefault(phase, phase));
    if (List.of("alarm", "attended").contains(situation.path("tone").asText())) {
      assertThat(shown.link().path("tone")).isEqualTo(situation.path("tone"));
      assertThat(shown.link().path("headline")).isEqualTo(situation.path("headline"));
    } else {
      assertThat(shown.link().path("headline").asText())
          .isEqualTo(
              shown.status().path("incidents").isEmpty() ? "This has been closed" : "Someone came");
      assertThat(shown.link().path("buttons")).isEmpty();
    }
    assertThat(shown.link().findValuesAsText("kind").contains("coming"))
        .isEqualTo(situation.path("alarm").asBoolean());
    assertThat(situation.path("alarm").asBoolean())
        .isEqualTo(situation.path("rank").asInt() <= Stage.ASKING.ordinal());
  }
}
