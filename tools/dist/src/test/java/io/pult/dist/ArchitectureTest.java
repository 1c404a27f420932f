package io.pult.dist;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md, over all that the package holds. */
class ArchitectureTest {
  private static final String[] MODELS = {
    "io.pult.models..", "io.pult.analog..", "io.pult.workcell..", "org.example.magnet.."
  };
  private static final String[] JAVA = {"java..", "javax..", "org.jspecify..", ""};

  private static JavaClasses product;

  @BeforeAll
  static void load() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    product =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.pult", "org.example");
  }

  private static String[] javaAnd(String[] more, String... others) {
    return Stream.of(JAVA, more, others).flatMap(Stream::of).toArray(String[]::new);
  }

  @Test
  void theApiKnowsNeitherNettyNorProtobufNorTheRestOfPult() {
    classes()
        .that()
        .resideInAPackage("io.pult.api..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(javaAnd(new String[0], "io.pult.api..", "org.snakeyaml.."))
        .check(product);
  }

  @Test
  void modelsDependOnTheApiAndTheLinksAlone() {
    classes()
        .that()
        .resideInAnyPackage(MODELS)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            javaAnd(MODELS, "io.pult.api..", "io.pult.links..", "com.fazecast.jSerialComm.."))
        .check(product);
  }

  @Test
  void modelsUseNoInternalsOfTheFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(MODELS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.pult.api..internal..", "io.pult.links..internal..")
        .check(product);
  }

  @Test
  void theFrameworkAndTheToolsKnowNoModel() {
    noClasses()
        .that()
        .resideOutsideOfPackages(MODELS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(MODELS)
        .check(product);
  }

  @Test
  void theClientDoesNotPullInTheRuntime() {
    noClasses()
        .that()
        .resideInAnyPackage("io.pult.client..", "io.pult.proto..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.pult.runtime..", "io.pult.server..", "io.pult.links..")
        .check(product);
  }

  @Test
  void onlyItsOwnModuleKnowsKafka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.pult.kafka..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.kafka..")
        .check(product);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.pult.(**)").should().beFreeOfCycles().check(product);
  }

  @Test
  void everyPackageStatesItsNullness() {
    assertThat(
            product.stream()
                .filter(type -> !type.getPackageName().startsWith("io.pult.proto"))
                .map(type -> type.getPackage())
                .distinct()
                .filter(each -> !each.isAnnotatedWith(NullMarked.class))
                .map(each -> each.getName()))
        .isEmpty();
  }
}
