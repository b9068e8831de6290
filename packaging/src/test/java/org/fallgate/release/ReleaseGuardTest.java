package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.rules.RuleException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The guard itself: it must fail for what is taken away, and pass what is added or listed. */
class ReleaseGuardTest {
  @TempDir Path folder;

  /** The real config reader's surface, with its advice reworded as another reader's would be. */
  private Surface configSurface(UnaryOperator<String> reworded) {
    Surface surface = Surface.empty();
    ConfigSurvey.addTo(
        surface,
        yaml -> {
          try {
            ConfigFile.parse(yaml, folder);
          } catch (BadInputException e) {
            throw new BadInputException(reworded.apply(e.getMessage()));
          }
        });
    return surface;
  }

  @Test
  void aConfigKeyOrWordThatIsRemovedIsABreakAndOneThatIsAddedIsNot() {
    Surface whole = configSurface(advice -> advice);
    Surface less = configSurface(advice -> advice.replaceAll(", (timezone|tinyb)", ""));
    assertThat(whole.brokenBy(less))
        .containsExactly(
            "config key ble.backend: value tinyb is gone", "config key hub.timezone is gone");
    assertThat(less.brokenBy(whole)).isEmpty();
  }

  @Test
  void aRangeMayWidenButNotNarrow() {
    Surface wide = configSurface(advice -> advice);
    Surface narrow = configSurface(advice -> advice.replace("1 to 36500", "7 to 36500"));
    assertThat(wide.brokenBy(narrow))
        .containsExactly("config key retention.days took 1 to 36500, and now takes 7 to 36500");
    assertThat(narrow.brokenBy(wide)).isEmpty();
  }

  private static Surface commandWith(OptionSpec.Builder option) {
    Surface surface = Surface.empty();
    CommandSurvey.addTo(
        surface, "tool", new CommandLine(CommandSpec.create().addOption(option.build())));
    return surface;
  }

  private static OptionSpec.Builder flag(String name, String values) {
    return OptionSpec.builder(name).type(String.class).paramLabel(values);
  }

  @Test
  void aFlagOrValueThatIsRemovedAndAFlagThatBecomesRequiredAreBreaks() {
    Surface released = commandWith(flag("--unit", "g|mg"));
    assertThat(released.brokenBy(commandWith(flag("--units", "g|mg"))))
        .containsExactly("tool --unit is gone");
    assertThat(released.brokenBy(commandWith(flag("--unit", "g|kg").required(true))))
        .containsExactly("tool --unit: value mg is gone", "tool now requires --unit");
    assertThat(released.brokenBy(commandWith(flag("--unit", "g|mg|kg")))).isEmpty();
  }

  private static Surface apiWith(String fallSchema) {
    String description =
        """
        paths:
          /falls:
            get:
              responses:
                "200": {content: {application/json: {schema: {items: {$ref: "#/Fall"}}}}}
        Fall: %s
        """;
    Surface surface = Surface.empty();
    ApiSurvey.addTo(surface, ApiSurvey.parse(description.formatted(fallSchema)));
    return surface;
  }

  @Test
  void aFieldThatIsRemovedOrChangesItsTypeOrLosesAWordIsABreak() {
    Surface released =
        apiWith("{properties: {id: {type: string}, state: {enum: [a, b]}, by: {type: string}}}");
    assertThat(released.brokenBy(apiWith("{properties: {id: {type: number}, state: {enum: [a]}}}")))
        .containsExactly(
            "route GET /falls: answer[].by is gone",
            "route GET /falls: answer[].id: type string is gone",
            "route GET /falls: answer[].state: value b is gone");
    assertThat(apiWith("{properties: {state: {enum: [a]}}}").brokenBy(released)).isEmpty();
  }

  @Test
  void aBreakPassesOnlyIfTheChangelogListsItAsUnreleased() {
    List<String> breaks =
        configSurface(advice -> advice)
            .brokenBy(configSurface(it -> it.replaceAll(", (timezone|tinyb|heartbeat)", "")));
    Changelog changelog =
        new Changelog(
            """
            # Changelog
            ## Unreleased
            - **Config key `hub.timezone`
              is gone.** Set the machine's time zone.
            - **`tinyb` is slower.** Try another `ble.backend`.
            ## An earlier release
            - **Config key `heartbeat` is gone.** Remove it.
            """);
    assertThat(breaks).hasSize(3);
    assertThat(changelog.unlisted(breaks))
        .containsExactly(
            "config key ble.backend: value tinyb is gone", "config key heartbeat is gone");
  }

  @Test
  void aBreakThatIsListedWithNoUpgradeStepDoesNotPass() {
    Changelog changelog = new Changelog("## Unreleased\n- **`fallgate scan` is gone.**\n- Other.");
    assertThat(changelog.lists("fallgate scan is gone")).isFalse();
  }

  @Test
  void aSitesCopyOfAShippedFileFailsIfItLacksWhatTheOthersNeed() {
    assertThatThrownBy(() -> SiteRules.compile(folder, "10-posture.epl", "// Nothing is left.\n"))
        .isInstanceOf(RuleException.class)
        .hasMessageContaining("'Posture' is not known here");
  }
}
