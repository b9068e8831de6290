package org.fallgate.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "org.fallgate.gateway";
  private static final Path HOME = Path.of(System.getProperty("fallgate.home"));
  private static final Path SOURCES = HOME.resolve("gateway/src/main/java");
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  /** A package may use only those on earlier lines. */
  private static final List<String> LAYERS =
      List.of(
          "alert clock signal",
          "detection sensor.codec",
          "detection.live sensor.ble trace",
          "config relay.wire",
          "incident net",
          "net.mqtt relay situation",
          "channel sensor.network sensor.radio",
          "channel.ntfy channel.sia channel.webhook homeassistant sensor storage",
          "channel.mqtt history",
          "config.file delivery",
          "notification reload",
          "watch",
          "care sensor.input setup",
          "monitoring web");

  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      List<String> notBelow = packages(LAYERS.subList(layer, LAYERS.size()));
      for (String own : packages(List.of(LAYERS.get(layer)))) {
        String[] forbidden = notBelow.stream().filter(it -> !it.equals(own)).toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(own)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(MAIN);
      }
    }
    slices().matching(ROOT + ".(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void everyPackageHasALayerAndSaysWhatItIsFor() {
    Set<String> all = MAIN.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());

    assertThat(all).filteredOn(it -> !it.equals(ROOT)).hasSameElementsAs(packages(LAYERS));
    assertThat(all)
        .allSatisfy(
            it ->
                assertThat(SOURCES.resolve(it.replace('.', '/') + "/package-info.java")).exists());
  }

  @Test
  void onlyGatewayWiresAndNothingUsesIt() {
    String gateway = Pattern.quote(Gateway.class.getName()) + "(\\$.*)?";
    noClasses()
        .that()
        .resideInAPackage(ROOT)
        .and()
        .haveNameNotMatching(gateway)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(LAYERS).toArray(String[]::new))
        .check(MAIN);
    noClasses()
        .that()
        .haveNameNotMatching(gateway)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(gateway)
        .check(MAIN);
  }

  @Test
  void noSqlIsOutsideStorage() throws IOException {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".storage")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.sql..", "org.sqlite..")
        .check(MAIN);
    try (Stream<Path> files = Files.walk(SOURCES)) {
      assertThat(files.filter(Files::isRegularFile))
          .filteredOn(file -> !file.getParent().endsWith("storage"))
          .allSatisfy(
              file ->
                  assertThat(file)
                      .content()
                      .doesNotContainPattern("SELECT |INSERT |DELETE FROM|UPDATE |WHERE "));
    }
  }

  @Test
  void thePictureInTheManualHasTheSameLayers() throws IOException {
    String picture = Files.readString(HOME.resolve("docs/architecture.md")).split("```")[1];

    List<String> rows =
        picture
            .lines()
            .filter(line -> line.contains("│"))
            .map(line -> line.split("│")[1].strip().replaceAll(" +", " "))
            .collect(Collectors.toList());
    Collections.reverse(rows);

    assertThat(rows).isEqualTo(LAYERS);
  }

  @Test
  void vertxAndNettyAreUsedThroughTheirPublicApis() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.vertx..impl..",
            "io.vertx..internal..",
            "io.netty.channel..",
            "io.netty..internal..")
        .check(MAIN);
  }

  private static List<String> packages(List<String> layers) {
    return layers.stream()
        .flatMap(it -> Stream.of(it.split(" ")))
        .map(it -> ROOT + "." + it)
        .toList();
  }
}
