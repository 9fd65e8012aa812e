package dev.norkit.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayeringTest {
  private static final JavaClasses NORKIT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.norkit");

  @Test
  void dataFlowsOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("chip")
        .definedBy("dev.norkit.chip..")
        .layer("ftl")
        .definedBy("dev.norkit.ftl..")
        .layer("fs")
        .definedBy("dev.norkit.fs..")
        .layer("powercut")
        .definedBy("dev.norkit.powercut..")
        .layer("firmware")
        .definedBy("dev.norkit.firmware..")
        .layer("wear")
        .definedBy("dev.norkit.wear..")
        .layer("cli")
        .definedBy("dev.norkit.cli..")
        .whereLayer("chip")
        .mayNotAccessAnyLayer()
        .whereLayer("ftl")
        .mayOnlyAccessLayers("chip")
        .whereLayer("fs")
        .mayOnlyAccessLayers("chip", "ftl")
        .whereLayer("powercut")
        .mayOnlyAccessLayers("chip")
        .whereLayer("firmware")
        .mayOnlyAccessLayers("chip", "powercut")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(NORKIT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"chip", "ftl", "fs", "powercut", "firmware", "wear", "cli"})
  void noModuleUsesAnothersInternalPackages(String module) {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.norkit." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.norkit." + module + "..internal..")
        .check(NORKIT);
  }

  @Test
  void internalPackagesHaveNoCycles() {
    slices().matching("dev.norkit.(*).internal.(**)").should().beFreeOfCycles().check(NORKIT);
  }

  @Test
  void storageCodeAndTheDriverWouldRunOnARealChip() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.norkit.ftl..", "dev.norkit.fs..", "dev.norkit.chip..driver..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.norkit.chip.model..",
            "dev.norkit.chip.spi..",
            "dev.norkit.chip.mcu..",
            "dev.norkit.chip.internal.cells..")
        .check(NORKIT);
    noClasses()
        .that()
        .resideInAnyPackage("dev.norkit.ftl..", "dev.norkit.fs..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.norkit.chip.driver..")
        .check(NORKIT);
  }

  @Test
  void theLibrariesNeedOnlyEclipseCollectionsAndJspecify() {
    classes()
        .that()
        .resideInAnyPackage("dev.norkit.chip..", "dev.norkit.ftl..", "dev.norkit.fs..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "", "java..", "dev.norkit..", "org.eclipse.collections..", "org.jspecify..")
        .check(NORKIT);
  }

  @Test
  void theChipAndTheStoreUseNoThreadsAndNoWallClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.norkit.chip",
            "dev.norkit.chip.model",
            "dev.norkit.chip.driver",
            "dev.norkit.chip.spi",
            "dev.norkit.chip.mcu",
            "dev.norkit.chip.internal..",
            "dev.norkit.ftl")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.time..", "java.util.concurrent")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(NORKIT);
  }
}
