package io.pult.gateway.pva;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs {@link GatewayScenarios} in a JVM whose only network is lo, and reports each of them. */
class ConfinedTest {
  private static final int NO_NAMESPACE = 77;

  @TempDir Path folder;

  /** The confined JVM. It leaves a file for each scenario: empty, or with its failure. */
  public static void main(String[] args) throws Exception {
    Hall.requireConfinement();
    for (Method scenario : scenarios()) {
      String failure = "";
      try {
        scenario.invoke(new GatewayScenarios());
      } catch (java.lang.reflect.InvocationTargetException e) {
        failure = org.assertj.core.util.Throwables.getStackTrace(e.getCause());
      }
      Files.writeString(Path.of(args[0], scenario.getName()), failure);
    }
    System.exit(0);
  }

  private static List<Method> scenarios() {
    return Stream.of(GatewayScenarios.class.getDeclaredMethods())
        .filter(method -> method.isAnnotationPresent(Test.class))
        .sorted(Comparator.comparing(Method::getName))
        .toList();
  }

  @TestFactory
  @Timeout(value = 8, unit = TimeUnit.MINUTES)
  Stream<DynamicTest> inANamespaceWithOnlyLoopback() throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "network namespaces need Linux");
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(
                "../confined",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                ConfinedTest.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      child.waitFor();
    } finally {
      child.destroyForcibly();
    }
    String output = Files.readString(log);
    System.out.print(output);
    assumeTrue(
        child.exitValue() != NO_NAMESPACE || System.getProperty("pult.namespace.required") != null,
        output);
    assertThat(child.exitValue()).as(output).isZero();
    return scenarios().stream()
        .map(Method::getName)
        .map(
            name ->
                dynamicTest(
                    name,
                    () -> assertThat(Files.readString(folder.resolve(name))).as(name).isEmpty()));
  }
}
