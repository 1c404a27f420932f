package io.pult.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.ControllerReport;
import io.pult.api.DeviceState;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.client.PultClient;
import io.pult.runtime.Controller;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.Plugins;
import io.pult.runtime.Reply;
import io.pult.runtime.Session;
import io.pult.runtime.access.Security;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.awaitility.core.ConditionFactory;

/** A running controller with the device R1, its server, and whatever a test connects to it. */
final class Loopback implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(1);

  final Rig rig = new Rig();
  final Controller controller;
  final PultServer server;
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Session local;

  Loopback() {
    this(Limits.DEFAULT.withLease(Duration.ofMinutes(5)), builder -> builder);
  }

  Loopback(Limits limits, UnaryOperator<PultServer.Builder> settings) {
    this(limits, Security.DEFAULT, settings);
  }

  Loopback(Limits limits, Security security, UnaryOperator<PultServer.Builder> settings) {
    DeviceSpec device = new DeviceSpec("R1", "RIG", "bus", OptionalInt.empty(), Options.NONE);
    LinkSpec link = new LinkSpec("bus", "rig:", Options.NONE, List.of(device));
    try {
      controller =
          own(
              Controller.builder(
                      new ControllerConfig(
                          "hall", List.of(link), Optional.empty(), limits, security),
                      Plugins.of(List.of(rig), List.of(rig)))
                  .start());
      server =
          own(
              settings
                  .apply(PultServer.builder(controller).port(0).handshakeTimeout(PATIENCE))
                  .start());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    local = controller.connect("local");
    patiently().until(() -> controller.devices().get(0).state() == DeviceState.READY);
  }

  static ConditionFactory patiently() {
    return await().atMost(PATIENCE).pollInterval(Duration.ofMillis(2));
  }

  <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  PultClient client(String name) {
    return client(name, server.address().getPort());
  }

  PultClient client(String name, int port) {
    return own(PultClient.builder("127.0.0.1:" + port).name(name).timeout(PATIENCE).connect());
  }

  /** A bare connection that has said nothing. */
  RawClient socket() throws IOException {
    return own(new RawClient(server.address()));
  }

  /** A bare connection after its welcome. */
  RawClient raw() throws IOException {
    RawClient raw = socket();
    raw.send(RawClient.hello(1));
    assertThat(raw.next().hasWelcome()).isTrue();
    return raw;
  }

  /** Writes within the controller's process, and waits until that is done. */
  void set(String property, Value value) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    local.write(
        controller.endpoint("R1", property),
        Selector.NONE,
        value,
        PATIENCE.toNanos(),
        new Reply() {
          @Override
          public void value(Reading reading) {
            throw new AssertionError("a write has no value");
          }

          @Override
          public void done(boolean superseded) {
            done.complete(null);
          }

          @Override
          public void failed(PultException failure) {
            done.completeExceptionally(failure);
          }
        });
    done.join();
  }

  /** Fills a wave with a number. */
  void wave(int index, double number) {
    double[] points = new double[Rig.POINTS];
    Arrays.fill(points, number);
    set("WAVE" + index, Value.of(points));
  }

  /** Of all clients together, as the controller counts them. */
  int subscriptions() {
    return controller.report().clients().stream()
        .mapToInt(ControllerReport.ClientInfo::subscriptions)
        .sum();
  }

  @Override
  public void close() throws Exception {
    rig.release.complete(null);
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}
