package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.config.TextFile;
import io.pult.api.internal.Identity;
import io.pult.api.internal.Pem;
import io.pult.api.internal.Tls;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A controller with TLS and access control on loopback, set up with the commands that a user has.
 */
final class Secured implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  final Path folder;
  final String address;
  final String url;
  final HttpClient browser;
  private final Run run;

  Secured(Path folder) throws IOException {
    this.folder = folder;
    StringBuilder users = new StringBuilder();
    for (String user : List.of("nobody", "viewer", "tuner", "chief")) {
      users
          .append(
              Run.of("token", user, "--out", file(user + ".token"))
                  .lines()
                  .get(0)
                  .replace("[]", user))
          .append('\n');
    }
    users.append(
        Run.of("certificate", "--client", "daq", "--out", file("daq"))
            .lines()
            .get(0)
            .replace("[]", "tuner"));
    Run.of("certificate", "--client", "stranger", "--out", file("stranger")).status();
    Run.of("certificate", "--client", "daq", "--out", file("twin")).status();
    Files.writeString(
        folder.resolve("lab.yaml"),
        """
        lease: 60s
        limits: {handshake: 60s}
        links:
          wire: {url: "sim:wire"}
        devices:
          B1: {model: BENCH, link: wire, address: 1}
          B2: {model: BENCH, link: wire, address: 2}
        %s
          client-ca: [daq.crt, stranger.crt]
        access:
          roles:
            nobody:
            viewer: {read: "*"}
            tuner: {read: B1, write: [B1.GEAR, B1.NOTE]}
            chief: {read: "*", write: "*", call: "*"}
          users:
        %s
        """
            .formatted(
                String.join("\n", Run.of("certificate", "127.0.0.1", "--out", file("lab")).lines()),
                users));
    run =
        Run.of(
                "serve",
                file("lab.yaml"),
                "--port",
                "0",
                "--http-port",
                "0",
                "--state",
                file("state"))
            .awaitOutput("console: https://127.0.0.1:");
    address = run.out.toString().replaceFirst("(?s).*listening on (\\S+).*", "$1");
    url = run.out.toString().replaceFirst("(?s).*console: (\\S+).*", "$1");
    browser = browser(null);
    Run.until(
        () ->
            as("chief", "list").lines().stream().filter(line -> line.contains("ready")).count()
                == 2);
  }

  String file(String name) {
    return folder.resolve(name).toString();
  }

  String token(String user) {
    return TextFile.read(folder.resolve(user + ".token")).strip();
  }

  Run as(String user, String command) {
    return pult(Map.of("PULT_CA", file("lab.crt"), "PULT_TOKEN", token(user)), command);
  }

  /** Runs a client command whose words hold no spaces; @ stands for the folder. */
  Run pult(Map<String, String> environment, String command) {
    Map<String, String> all = new HashMap<>(environment);
    all.put("PULT_SERVER", address);
    return new Run(
        InputStream.nullInputStream(),
        all,
        Stream.of((command + " --timeout=60").split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new));
  }

  /** Waits until the audit log has entries that pass a filter. */
  List<String> audit(int count, String filter) {
    String[] words =
        Stream.concat(Stream.of("audit", "--state", file("state")), Stream.of(filter.split(" ")))
            .toArray(String[]::new);
    Run.until(() -> Run.of(words).lines().size() >= count);
    return Run.of(words).lines();
  }

  HttpClient browser(Identity own) {
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .sslContext(Tls.context(own, Pem.certificates(folder.resolve("lab.crt"))))
        .build();
  }

  String http(String token, String method, String path, String body) {
    return http(browser, token, method, url + path, body);
  }

  /** The status and the body. */
  static String http(HttpClient client, String token, String method, String uri, String body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(uri))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    HttpResponse<String> response =
        client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
    return response.statusCode() + " " + response.body().strip();
  }

  /**
   * Says hello on a WebSocket with the requests behind it, and takes so many answers. Single quotes
   * stand for double ones.
   */
  List<String> socket(String token, int answers, String requests) throws InterruptedException {
    BlockingQueue<String> messages = new LinkedBlockingQueue<>();
    StringBuilder partial = new StringBuilder();
    WebSocket socket =
        browser
            .newWebSocketBuilder()
            .buildAsync(
                URI.create(url.replace("https", "wss") + "api/ws"),
                new WebSocket.Listener() {
                  @Override
                  public CompletionStage<?> onText(
                      WebSocket from, CharSequence text, boolean last) {
                    partial.append(text);
                    if (last) {
                      if (partial.indexOf("{\"heartbeat\"") != 0) {
                        messages.add(partial.toString());
                      }
                      partial.setLength(0);
                    }
                    from.request(1);
                    return null;
                  }
                })
            .join();
    socket
        .sendText(
            ("[{'op':'hello','token':'" + token + "'}," + requests + "]").replace('\'', '"'), true)
        .join();
    List<String> taken = new ArrayList<>();
    while (taken.size() < answers) {
      taken.add(Objects.requireNonNull(messages.poll(1, TimeUnit.MINUTES), "only " + taken));
    }
    socket.abort();
    return taken;
  }

  @Override
  public void close() {
    assertThat(run.interrupt().status()).as(run.errors()).isZero();
  }
}
