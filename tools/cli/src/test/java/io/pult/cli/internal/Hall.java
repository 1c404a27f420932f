package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A controller with benches of the given names, started by {@code pult serve}. */
final class Hall implements AutoCloseable {
  final Path state;
  final String address;
  private final Run run;

  Hall(Path folder, String name, String more, String... devices) throws IOException {
    StringBuilder text =
        new StringBuilder("lease: 60s\nlinks: {wire: {url: 'sim:wire'}}\n" + more + "\ndevices:\n");
    for (int i = 0; i < devices.length; i++) {
      text.append("  %s: {model: BENCH, link: wire, address: %d}\n".formatted(devices[i], i + 1));
    }
    Path config = Files.writeString(folder.resolve(name + ".yaml"), text);
    state = folder.resolve(name);
    run =
        Run.of("serve", config.toString(), "--port", "0", "--state", state.toString())
            .awaitOutput("listening on ");
    address = run.out.toString().replaceFirst("(?s).*listening on (\\S+).*", "$1");
    Run.until(
        () ->
            pult("list").lines().stream().filter(line -> line.contains("ready")).count()
                == devices.length);
  }

  Run pult(String words) {
    return pult(words, address);
  }

  static Run pult(String words, String server) {
    return Run.of((words + " --timeout 60 --server " + server).split(" "));
  }

  @Override
  public void close() {
    assertThat(run.interrupt().status()).as(run.errors()).isZero();
  }
}
