package io.pult.gateway.pva;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.pult.api.ControllerReport;
import io.pult.api.config.Options;
import io.pult.client.PultClient;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.Controller;
import io.pult.runtime.Limits;
import io.pult.runtime.TimingConfig;
import io.pult.server.PultServer;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.epics.pva.client.PVAChannel;
import org.epics.pva.client.PVAClient;
import org.epics.pva.data.PVAData;
import org.epics.pva.data.PVAStructure;
import org.example.magnet.Magnet;

/** A controller, a gateway and core-pva's client. It starts only where lo is the only interface. */
final class Hall implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  final PultClient pult;
  final PvaGateway gateway;
  final PVAClient epics;
  private final PultClient upstream;
  private final List<PVAChannel> channels = new ArrayList<>();
  private Controller controller;
  private PultServer server;
  private int port;

  Hall(UnaryOperator<PvaGateway.Builder> settings) throws Exception {
    requireConfinement();
    startController("K");
    pult = connect();
    upstream = connect();
    pult.property("MAGNET1", "RESET").call();
    pult.property("OVEN", "RESET").call();
    gateway = settings.apply(PvaGateway.builder(Devices.of(upstream))).start();
    epics = new PVAClient();
  }

  static void requireConfinement() throws IOException {
    assertThat(
            Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
                .filter(line -> line.contains(":"))
                .map(line -> line.split(":", 2)[0].strip()))
        .as("the network interfaces; run this through tools/confined")
        .containsExactly("lo");
    assertThat(System.getenv())
        .containsAllEntriesOf(
            Map.of(
                "EPICS_PVA_AUTO_ADDR_LIST",
                "NO",
                "EPICS_PVA_ADDR_LIST",
                "127.0.0.1",
                "EPICS_PVAS_INTF_ADDR_LIST",
                "127.0.0.1",
                "EPICS_PVA_ENABLE_IPV6",
                "false"));
  }

  static void eventually(org.awaitility.core.ThrowingRunnable check) {
    await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE).untilAsserted(check);
  }

  static <T> T result(CompletableFuture<T> future) throws Exception {
    return future.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }

  /** A field as text. */
  static String field(PVAStructure data, String path) {
    try {
      return data.<PVAData>locate(path).format().replaceFirst("^\\S+ \\S+ ", "");
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  void startController(String unit) throws IOException {
    TestSetup setup =
        TestController.setup()
            .limits(Limits.DEFAULT.withLease(PATIENCE))
            .timing(TimingConfig.of(List.of(3), Duration.ofMillis(50)))
            .link("mil", "sim:mil", Options.NONE.with(CommonOptions.HANG_TIMEOUT, PATIENCE))
            .device(
                "MAGNET1", new Magnet(), 0x20, Options.NONE.with(CommonOptions.ACTIVE, List.of(3)))
            .device("OVEN", new Oven(unit), 0x21);
    controller = Controller.builder(setup.config(), setup.plugins()).start();
    server = PultServer.builder(controller).port(port).start();
    port = server.address().getPort();
  }

  void stopController() {
    server.close();
    controller.close();
  }

  /** What the controller serves to the gateway. */
  int subscriptions() {
    return pult.inspect().clients().stream()
        .mapToInt(ControllerReport.ClientInfo::subscriptions)
        .sum();
  }

  PVAChannel channel(String name) throws Exception {
    PVAChannel channel = epics.getChannel(name);
    result(channel.connect());
    channels.add(channel);
    return channel;
  }

  static PVAStructure get(PVAChannel channel) throws Exception {
    return result(channel.read(""));
  }

  static void put(PVAChannel channel, Object value) throws Exception {
    result(channel.write(true, "", value));
  }

  static List<PVAStructure> monitor(PVAChannel channel) throws Exception {
    List<PVAStructure> updates = new CopyOnWriteArrayList<>();
    channel.subscribe("", (from, changes, overruns, data) -> updates.add(data.cloneData()));
    eventually(() -> assertThat(updates).isNotEmpty());
    return updates;
  }

  static void awaitLast(List<PVAStructure> updates, String path, String expected) {
    eventually(() -> assertThat(field(updates.get(updates.size() - 1), path)).contains(expected));
  }

  private PultClient connect() {
    return PultClient.builder("127.0.0.1:" + port).timeout(PATIENCE).connect();
  }

  @Override
  public void close() {
    channels.forEach(PVAChannel::close);
    epics.close();
    gateway.close();
    upstream.close();
    pult.close();
    stopController();
  }
}
