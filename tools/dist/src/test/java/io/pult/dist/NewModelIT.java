package io.pult.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial, followed with the unpacked package in a folder away from the checkout. */
class NewModelIT {
  private static final Duration PATIENCE = Duration.ofSeconds(150);

  @TempDir Path folder;

  private final List<Process> processes = new ArrayList<>();

  private record Started(Process process, Path log) {
    String output(int status) throws IOException, InterruptedException {
      assertThat(process.waitFor()).as(Files.readString(log)).isEqualTo(status);
      return Files.readString(log);
    }
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  /** CLOCK is a hard name: the simulator uses a class Clock. */
  @Test
  @org.junit.jupiter.api.Timeout(600)
  void aNewProjectBuildsLoadsAndAnswers() throws Exception {
    start(folder, List.of("tar", "xzf", System.getProperty("pult.archive"), "--strip-components=1"))
        .output(0);
    Path project = Files.createDirectory(folder.resolve("my project"));
    Files.writeString(project.resolve("README.md"), "mine");
    assertThat(pult(project, "new-model CLOCK .").output(2)).contains("README.md exists already");
    assertThat(project.toFile().list()).containsExactly("README.md");
    Files.delete(project.resolve("README.md"));
    pult(project, "new-model clock .").output(0);

    Path model = project.resolve("src/main/java/org/example/clock/ClockUnit.java");
    String addition =
        Files.readString(folder.resolve("docs/tutorial.md"))
            .replaceFirst("(?s).*<!-- add to define -->\n```java\n(.*?)```.*", "$1");
    Files.writeString(
        model, Files.readString(model).replace("model.simulator(", addition + "model.simulator("));
    // Offline, with the plug-ins that this build has fetched. The goal package installs nothing.
    String maven = Path.of(System.getProperty("maven.home"), "bin", "mvn").toString();
    assertThat(
            start(
                    project,
                    List.of(
                        maven,
                        "-B",
                        "-o",
                        "-Dmaven.repo.local=" + System.getProperty("maven.repository"),
                        "package"))
                .output(0))
        .contains("Tests run: 10, Failures: 0")
        .doesNotContain("[WARNING]");

    Files.copy(project.resolve("target/clock.jar"), project.resolve("target/copy.jar"));
    Started serve = pult(project, "serve pult.yaml --plugins target --port 0 --state state");
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                !serve.process().isAlive()
                    || Files.readString(serve.log()).matches("(?s).*listening on .*\n"));
    String log = Files.readString(serve.log());
    assertThat(log).contains("in copy.jar is skipped: duplicate", "listening on");
    String server =
        " --json --timeout 60 --server " + log.replaceFirst("(?s).*listening on (\\S+).*", "$1");
    assertThat(pult(project, "get CLOCK1 CARDSTATUS" + server).output(0))
        .contains("\"value\":0,\"quality\":\"good\"");
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                pult(project, "get CLOCK1 ACTUAL" + server)
                    .output(0)
                    .contains("\"value\":293,\"quality\":\"good\""));
  }

  private Started pult(Path in, String words) throws IOException {
    return start(
        in,
        Stream.concat(Stream.of(folder.resolve("bin/pult").toString()), Stream.of(words.split(" ")))
            .toList());
  }

  private Started start(Path in, List<String> command) throws IOException {
    Path log = Files.createTempFile(folder, "log", "");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(in.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("PULT_") || name.startsWith("MAVEN_"));
    builder
        .environment()
        .putAll(
            Map.of(
                "PULT_CDS",
                "off",
                "MAVEN_OPTS",
                "-XX:TieredStopAtLevel=1",
                "JAVA_HOME",
                System.getProperty("java.home")));
    Process process = builder.start();
    processes.add(process);
    return new Started(process, log);
  }
}
