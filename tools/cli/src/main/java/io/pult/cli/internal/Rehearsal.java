package io.pult.cli.internal;

import io.pult.client.PultClient;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the common commands once against a private demo, so that the JVM can archive the classes
 * that they load. {@code bin/pult} starts it once for each build; nothing depends on its results.
 */
public final class Rehearsal {
  private static final Pattern LISTENING = Pattern.compile("listening on (\\S+)\n");
  private static final int PATIENCE_SECONDS = 120;

  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Main.prepare();
    Path state = Files.createTempDirectory("pult-rehearsal");
    CompletableFuture<String> address = new CompletableFuture<>();
    Writer out =
        new StringWriter() {
          @Override
          public void flush() {
            LISTENING
                .matcher(toString())
                .results()
                .forEach(match -> address.complete(match.group(1)));
          }
        };
    CliSession demo =
        new CliSession(InputStream.nullInputStream(), out, Writer.nullWriter(), Map.of());
    CompletableFuture<?> ended =
        CompletableFuture.runAsync(
            () -> {
              Dispatcher.run(demo, List.of("demo", "--port", "0", "--state", state.toString()));
              address.complete("");
            });
    try {
      String server = address.completeOnTimeout("", PATIENCE_SECONDS, TimeUnit.SECONDS).join();
      if (!server.isEmpty()) {
        rehearse(server, state);
        demo.interrupt();
        ended.orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
      }
    } catch (RuntimeException e) {
      Dispatcher.report(demo, e);
    } finally {
      try (Stream<Path> files = Files.walk(state)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
    System.exit(0);
  }

  private static void rehearse(String server, Path state) {
    String device;
    try (PultClient client = PultClient.connect(server)) {
      device = client.list().get(0).name();
    }
    String script =
        """
        help
        list
        status
        status %1$s
        describe %1$s
        describe %1$s STATUS
        get %1$s STATUS
        get %1$s VERSION --csv
        get %1$s NOTHING
        set %1$s ACTIV 0 --vacc 1
        call %1$s RESET
        watch %1$s STATUS --count 1
        """
            .formatted(device);
    for (List<String> command :
        List.of(
            List.of("shell"),
            List.of("shell", "--json"),
            List.of("diag", "dpr", "0", device, "--state", state.toString()))) {
      InputStream in = new ByteArrayInputStream(script.getBytes(StandardCharsets.UTF_8));
      try (CliSession session =
          new CliSession(
              in, Writer.nullWriter(), Writer.nullWriter(), Map.of("PULT_SERVER", server))) {
        Dispatcher.run(session, command);
      }
    }
  }
}
