package org.fallgate.rules;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class RulesArchitectureTest {
  private static final String ROOT = "org.fallgate.rules";
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.fallgate.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void packagesDependOnlyOnThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("api")
        .definedBy(ROOT)
        .layer("compile")
        .definedBy(ROOT + ".compile")
        .layer("run")
        .definedBy(ROOT + ".run")
        .layer("explain")
        .definedBy(ROOT + ".explain")
        .layer("esper")
        .definedBy(ROOT + ".esper")
        .layer("epl")
        .definedBy(ROOT + ".epl")
        .layer("event")
        .definedBy(ROOT + ".event")
        .whereLayer("api")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("compile")
        .mayOnlyBeAccessedByLayers("api")
        .whereLayer("run")
        .mayOnlyBeAccessedByLayers("api")
        .whereLayer("explain")
        .mayOnlyBeAccessedByLayers("api", "compile")
        .whereLayer("esper")
        .mayOnlyBeAccessedByLayers("api", "run")
        .whereLayer("event")
        .mayNotAccessAnyLayer()
        .check(MAIN);
  }

  /** The deprecated RuleFaults must keep a released signature that names an internal type. */
  @Test
  void onlyTheBoundaryReachesIntoEsper() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".esper")
        .and()
        .doNotHaveSimpleName("RuleFaults")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("com.espertech..internal..", "org.objectweb.asm..")
        .orShould()
        .dependOnClassesThat(simpleName("Field"))
        .check(MAIN);
  }

  @Test
  void everyPackageIsDescribed() {
    assertThat(MAIN.stream().map(type -> type.getPackageName().replace('.', '/')).distinct())
        .isNotEmpty()
        .allSatisfy(it -> assertThat(Path.of("src/main/java", it, "package-info.java")).exists());
  }
}
