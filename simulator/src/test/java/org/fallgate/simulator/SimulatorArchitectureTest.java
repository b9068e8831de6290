package org.fallgate.simulator;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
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

  /** A package that is not listed may use no other. */
  private static final Map<String, Set<String>> MAY_USE =
      Map.of(
          "recording", Set.of("dataset"),
          "evaluation", Set.of("dataset"),
          "training", Set.of("dataset", "evaluation"),
          "rehearsal", Set.of("dataset", "recording", "synthetic"),
          "wearable", Set.of("ble", "recording", "synthetic"),
          "capture", Set.of("wearable"),
          "demo", Set.of("ble", "recording", "synthetic", "wearable"),
          "bench", Set.of("ble", "dataset", "synthetic", "wearable"));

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
