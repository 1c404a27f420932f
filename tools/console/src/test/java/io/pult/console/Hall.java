package io.pult.console;

import static org.awaitility.Awaitility.await;

import io.pult.api.ControllerReport;
import io.pult.api.DeviceState;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.runtime.Controller;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.Plugins;
import io.pult.runtime.access.Security;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.awaitility.core.ConditionFactory;

/** A running controller with the device L1, and its HTTP server on a free port. */
final class Hall implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(1);
  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Lamp lamp = new Lamp();
  final Controller controller;
  final ConsoleServer server;

  Hall() {
    this(Duration.ofMinutes(5), builder -> builder);
  }

  Hall(Duration lease, UnaryOperator<ConsoleServer.Builder> settings) {
    this(Limits.DEFAULT.withLease(lease), Security.DEFAULT, settings);
  }

  Hall(Limits limits, Security security, UnaryOperator<ConsoleServer.Builder> settings) {
    this(limits, security, settings, builder -> builder);
  }

  Hall(
      Limits limits,
      Security security,
      UnaryOperator<ConsoleServer.Builder> settings,
      UnaryOperator<Controller.Builder> setUp) {
    LinkSpec link =
        new LinkSpec(
            "bus",
            "wire:",
            Options.NONE,
            List.of(new DeviceSpec("L1", "LAMP", "bus", OptionalInt.empty(), Options.NONE)));
    try {
      controller =
          setUp
              .apply(
                  Controller.builder(
                      new ControllerConfig(
                          "hall", List.of(link), Optional.empty(), limits, security),
                      Plugins.of(List.of(lamp), List.of(lamp))))
              .start();
      server =
          settings.apply(ConsoleServer.builder(controller).port(0).idleTimeout(PATIENCE)).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    patiently().until(() -> controller.devices().get(0).state() == DeviceState.READY);
  }

  static ConditionFactory patiently() {
    return await().atMost(PATIENCE).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5));
  }

  HttpResponse<String> get(String path, String... headers) {
    return send("GET", path, "", headers);
  }

  HttpResponse<String> put(String property, String body) {
    return send("PUT", "api/devices/L1/" + property, body);
  }

  HttpResponse<String> send(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server.url() + path))
            .timeout(PATIENCE)
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    return CLIENT
        .sendAsync(
            (headers.length > 0 ? request.headers(headers) : request).build(),
            HttpResponse.BodyHandlers.ofString())
        .join();
  }

  Socket socket(String sent) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.address().getPort());
    socket.setSoTimeout((int) PATIENCE.toMillis());
    socket.getOutputStream().write(sent.getBytes(StandardCharsets.ISO_8859_1));
    return socket;
  }

  /** Sends text as it is, and returns all that comes until the server closes. */
  String raw(String sent) throws IOException {
    try (Socket socket = socket(sent)) {
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  List<ControllerReport.ClientInfo> clients() {
    return controller.report().clients();
  }

  @Override
  public void close() {
    lamp.release.complete(null);
    server.close();
    controller.close();
  }
}
