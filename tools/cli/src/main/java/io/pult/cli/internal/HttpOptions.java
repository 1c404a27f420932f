package io.pult.cli.internal;

import io.pult.console.ConsoleServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a controller's HTTP port. */
final class HttpOptions {
  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "The port for the console, HTTP clients and metrics; 0 takes any that is free. Default: 7411.")
  @Nullable Integer port;

  @Option(
      names = "--http-name",
      paramLabel = "HOST",
      description =
          "A host name by which the HTTP port may be called, beside localhost and addresses. Repeatable.")
  List<String> names = new ArrayList<>();

  void check() {
    if (port != null) {
      Arguments.within("--http-port", port, 0, 0xFFFF);
    }
  }

  /**
   * A port that nobody asked for must not keep a second controller on one machine from starting.
   */
  ConsoleServer start(ConsoleServer.Builder builder, int clientPort, CliSession session)
      throws IOException {
    builder.names(names);
    if (port != null || clientPort == 0) {
      return builder.port(port != null ? port : 0).start();
    }
    try {
      return builder.start();
    } catch (IOException e) {
      session.note(
          "pult: " + e.getMessage() + "; the console takes a free port (--http-port names one)");
      return builder.port(0).start();
    }
  }
}
