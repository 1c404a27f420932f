package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A controller with two benches, started by {@code pult serve} on a free port. */
final class Served implements AutoCloseable {
  final Path config;
  final String state;
  final String address;
  private final Run run;

  Served(Path folder) throws IOException {
    this(folder, "0");
  }

  Served(Path folder, String port) throws IOException {
    config =
        Files.writeString(
            folder.resolve("lab.yaml"),
            """
        lease: 60s
        links:
          wire: {url: "sim:wire"}
        devices:
          B1: {model: BENCH, link: wire, address: 0x1C, description: left}
          B2: {model: BENCH, link: wire, address: 0xB1}
        """);
    state = folder.resolve("state").toString();
    run =
        Run.of("serve", config.toString(), "--port", port, "--state", state)
            .awaitOutput("listening on 127.0.0.1:");
    address = run.out.toString().replaceFirst("(?s).*listening on (\\S+).*", "$1");
    Run.until(
        () -> pult("list").lines().stream().filter(line -> line.contains("ready")).count() == 2);
  }

  String port() {
    return address.substring(address.indexOf(':') + 1);
  }

  /** Runs a command whose words hold no spaces. */
  Run pult(String command) {
    return pult(command, InputStream.nullInputStream());
  }

  Run pult(String command, InputStream in) {
    return new Run(
        in,
        Map.of("PULT_SERVER", address),
        command.replaceFirst("^(\\w+)", "$1 --timeout=60").split(" "));
  }

  Run script(String command, String text) {
    return pult(command, new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public void close() {
    assertThat(run.interrupt().status()).as(run.errors()).isZero();
  }
}
