package org.fallgate.simulator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SimulatorArchitectureTest {
  private static final String ROOT = "org.fallgate.simulator";
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  private static final Set<String> FORMAT_MAY_USE =
      Set.of(
          "recording.text",
          "recording.column",
          "recording.option",
          "recording.clock",
          "recording.table");

  /** A package that is not listed may use no other. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.ofEntries(
          entry("recording.column", Set.of("recording.text")),
          entry(
              "recording.option", Set.of("recording.text", "recording.column", "recording.clock")),
          entry("recording.clock", Set.of("recording.column", "recording.text")),
          entry("recording.dataset", Set.of("recording.text")),
          entry(
              "recording.table",
              Set.of(
                  "recording.text",
                  "recording.column",
                  "recording.option",
                  "recording.clock",
                  "recording.dataset")),
          entry("recording.csv", FORMAT_MAY_USE),
          entry("recording.movesense", FORMAT_MAY_USE),
          entry("recording.edgeimpulse", FORMAT_MAY_USE),
          entry(
              "recording",
              Set.of(
                  "recording.text",
                  "recording.column",
                  "recording.option",
                  "recording.table",
                  "recording.csv",
                  "recording.movesense",
                  "recording.edgeimpulse",
                  "recording.clock",
                  "recording.dataset")),
          entry(
              "recording.labels",
              Set.of("recording", "recording.text", "recording.option", "recording.dataset")),
          entry("evaluation", Set.of("recording.dataset")),
          entry("evaluation.training", Set.of("evaluation", "recording.dataset")),
          entry("evaluation.rehearsal", Set.of("recording", "recording.option", "synthetic")),
          entry("wearable", Set.of("wearable.ble", "recording", "synthetic")),
          entry("replay", Set.of("recording.clock")),
          entry("tuning", Set.of("evaluation", "recording.dataset")),
          entry("wearable.capture", Set.of("wearable")),
          entry("wearable.demo", Set.of("wearable", "wearable.ble", "recording", "synthetic")),
          entry(
              "wearable.bench",
              Set.of("wearable", "wearable.ble", "recording.dataset", "synthetic")));

  private static String packageOf(JavaClass type) {
    return type.getPackageName().replace(ROOT + ".", "");
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.fallgate.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void packagesDependOnlyOnThoseBelowThem() {
    assertThat(MAIN.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
        .filteredOn(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
        .isNotEmpty()
        .filteredOn(
            use -> {
              String from = packageOf(use.getOriginClass());
              String to = packageOf(use.getTargetClass());
              return !from.equals(to) && !MAY_USE.getOrDefault(from, Set.of()).contains(to);
            })
        .isEmpty();
  }

  @Test
  void rulesAreReachedOnlyThroughTheirApi() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "com.espertech..", "org.fallgate.rules.[compile|epl|esper|explain|run]..")
        .check(MAIN);
  }

  @Test
  void everyPackageIsDescribed() {
    assertThat(MAIN.stream().map(type -> type.getPackageName().replace('.', '/')).distinct())
        .isNotEmpty()
        .allSatisfy(it -> assertThat(Path.of("src/main/java", it, "package-info.java")).exists());
  }
}
