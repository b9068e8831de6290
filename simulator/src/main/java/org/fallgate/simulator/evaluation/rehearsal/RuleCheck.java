package org.fallgate.simulator.evaluation.rehearsal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.alert.Decision;
import org.fallgate.gateway.config.Example;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.rules.RuleException;
import org.fallgate.rules.Spelling;
import org.fallgate.simulator.recording.RecordingFile;
import org.fallgate.simulator.recording.option.ReadOptions;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;

/** Runs rules that compile, to find what only running shows. Used by one thread. */
public final class RuleCheck {

  private final Detectors detectors;
  private final Set<String> errors = new LinkedHashSet<>();

  public RuleCheck(Detectors detectors) {
    this.detectors = detectors;
  }

  /** What was wrong so far, each as {@code file:LINE: message}. */
  public List<String> errors() {
    return List.copyOf(errors);
  }

  /** Plays a minute of synthetic motion, and says whether the fall in it was raised. */
  public boolean exercise(WearerSetup setup) {
    DryRun run = DryRun.ofABitOfEverything(detectors, setup);
    errors.addAll(run.problems());
    return !run.ofType(AlertTypes.FALL).isEmpty();
  }

  /** Whether the example's claims hold. */
  public boolean passes(Example example) {
    List<String> failures;
    try {
      failures = failures(example);
    } catch (BadInputException | RuleException e) {
      failures = List.of(String.valueOf(e.getMessage()));
    }
    failures.forEach(why -> errors.add(example.place() + ": '" + example.name() + "': " + why));
    return failures.isEmpty();
  }

  private List<String> failures(Example example) {
    DryRun run = play(example);
    errors.addAll(run.problems());
    if (run.samples() == 0) {
      return List.of("there is no usable sample; check the recording");
    }

    List<String> failures = new ArrayList<>();
    for (String type : example.raises()) {
      if (run.ofType(type).isEmpty()) {
        List<String> raised = run.decisions().stream().map(Decision::type).distinct().toList();
        failures.add(
            "must raise %s, but raised %s; see why with 'replay --explain'"
                .formatted(type, raised.isEmpty() ? "nothing" : String.join(", ", raised)));
      }
    }
    for (String type : example.never()) {
      List<Decision> raised = run.ofType(type);
      if (!raised.isEmpty()) {
        failures.add(
            String.format(
                Locale.ROOT,
                "must never raise %s, but rule '%s' did at %.2f s",
                type,
                raised.get(0).rule(),
                raised.get(0).t()));
      } else if (!spokenOf(type, example.setup())) {
        // A misspelt type would pass for ever.
        failures.add("no rule raises '" + type + "'; " + Spelling.advice(type, AlertTypes.ALL));
      }
    }
    return failures;
  }

  private boolean spokenOf(String type, WearerSetup setup) {
    return detectors.rules(setup.profile()).files().stream()
        .anyMatch(file -> file.text().replace('"', '\'').contains("'" + type + "'"));
  }

  private DryRun play(Example example) {
    Path path = example.recording();
    RecordingFile file =
        path == null
            ? null
            : RecordingFile.open(path, ReadOptions.DEFAULT.withPlacement(example.placement()));
    WearerSetup setup =
        file == null ? example.setup() : example.setup().withPlacement(file.placement());
    return DryRun.play(
        detectors,
        setup,
        pipeline -> {
          ExamplePlayer player = new ExamplePlayer(example, pipeline);
          if (file == null) {
            player.play(
                Scenario.once(
                    Step.parse(Objects.requireNonNull(example.scenario())),
                    Scenario.USUAL_RATE_HZ,
                    1));
          } else {
            file.stream(player::accept);
          }
          if (player.hasInputsLeft() && pipeline.samples() > 0) {
            throw new BadInputException(
                "the motion ends before its last input; make the scenario longer");
          }
        });
  }
}
