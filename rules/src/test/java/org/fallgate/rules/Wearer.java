package org.fallgate.rules;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;
import org.fallgate.rules.event.Verdict;

/** Drives a session with bare accelerations. Every model gives the same answer. */
final class Wearer implements RuleOutput, AutoCloseable {
  static final Path CACHE = Path.of(System.getProperty("fallgate.cache", "target/cache"), "tests");

  final List<Finding> alerts = new ArrayList<>();
  final List<String> problems = new ArrayList<>();
  RuleSession session;
  int asked;

  /** The probabilities of "fall" and "handled". */
  float[] answer = {1, 0};

  float tiltDegrees;

  private long tick;

  Wearer(RuleSet rules) {
    this(rules, Map.of());
  }

  Wearer(RuleSet rules, Map<String, Double> overrides) {
    session = rules.start("waist", rules.values(Preset.BALANCED, overrides), this);
  }

  /** The texts become 1.epl, 2.epl and so on. */
  static List<RuleFile> files(String... texts) {
    List<RuleFile> files = new ArrayList<>();
    for (String text : texts) {
      files.add(new RuleFile(Path.of(files.size() + 1 + ".epl"), text));
    }
    return files;
  }

  static RuleSet rules(String... texts) {
    return RuleSet.compile(files(texts), CACHE, Compiling.HERE);
  }

  Wearer feel(double magnitudeG) {
    float[] values = new float[Signal.COUNT];
    values[Signal.MAGNITUDE_G.ordinal()] = (float) magnitudeG;
    values[Signal.PEAK_G.ordinal()] = (float) magnitudeG;
    values[Signal.TILT_UPRIGHT_DEGREES.ordinal()] = tiltDegrees;
    values[Signal.ACTIVITY_G.ordinal()] = (float) Math.abs(magnitudeG - 1) / 10;
    session.motion(new Motion(++tick, values, true, false));
    return this;
  }

  Wearer rest(double seconds) {
    for (int i = 0; i < seconds * Motion.RATE_HZ; i++) {
      feel(1);
    }
    return this;
  }

  Wearer reload(RuleSet rules, Map<String, Double> overrides) {
    RuleSession next = rules.start("waist", rules.values(Preset.BALANCED, overrides), this);
    next.takeOver(session);
    session = next;
    return this;
  }

  List<String> types() {
    return alerts.stream().map(Finding::type).toList();
  }

  @Override
  public Verdict classify(String model) {
    asked++;
    return new Verdict(tick / 100.0, model, List.of("fall", "handled"), answer);
  }

  @Override
  public void alert(Finding finding) {
    alerts.add(finding);
  }

  @Override
  public void state(String name, String value) {}

  @Override
  public void problem(String message) {
    problems.add(message);
  }

  @Override
  public void close() {
    session.close();
  }
}
