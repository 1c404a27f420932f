package io.pult.bench.internal;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.logging.Level;
import org.epics.pva.PVASettings;
import org.epics.pva.client.PVAChannel;
import org.epics.pva.client.PVAClient;
import org.epics.pva.data.PVADouble;
import org.epics.pva.data.PVAStructure;
import org.epics.pva.data.nt.PVATimeStamp;
import org.epics.pva.server.PVAServer;
import org.epics.pva.server.ServerPV;

/** EPICS pvAccess, by the client and server of org.phoebus:core-pva. */
final class PvAccess implements Client {
  private final PVAChannel level;
  private final PVAChannel count;
  private final PVAChannel publish;

  PvAccess(int port) throws Exception {
    configure(port);
    PVAClient client = new PVAClient();
    level = client.getChannel("LEVEL");
    count = client.getChannel("COUNT");
    publish = client.getChannel("PUBLISH");
    for (PVAChannel channel : List.of(level, count, publish)) {
      channel.connect().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
  }

  static void serve(int port) throws Exception {
    configure(port);
    PVAServer server = new PVAServer();
    server.createPV("LEVEL", scalar(), (client, pv, changes, written) -> update(pv, written));
    PVAStructure data = scalar();
    PVADouble value = data.get("value");
    ServerPV count = server.createPV("COUNT", data);
    Publisher publisher =
        new Publisher(
            0,
            number -> {
              value.set(number);
              Worker.run(() -> update(count, data));
            });
    server.createPV(
        "PUBLISH",
        scalar(),
        (client, pv, changes, written) -> publisher.start((int) number(written)));
  }

  @Override
  public void read(DoubleConsumer then) {
    var unused =
        level
            .read("")
            .whenComplete(
                (data, failure) -> then.accept(failure == null ? number(data) : Double.NaN));
  }

  @Override
  public void write(double value) throws Exception {
    level.write("value", value).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void publish(int millis) throws Exception {
    publish.write("value", (double) millis).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void subscribe(Tally tally) throws Exception {
    var unused =
        count.subscribe(
            "", (channel, changes, overruns, data) -> tally.update(number(data), Tally.NOT_TOLD));
  }

  private static PVAStructure scalar() {
    return new PVAStructure(
        "", "epics:nt/NTScalar:1.0", new PVADouble("value", 0), new PVATimeStamp());
  }

  private static void update(ServerPV pv, PVAStructure data) throws Exception {
    PVATimeStamp.set(data, Instant.now());
    pv.update(data);
  }

  private static double number(PVAStructure data) {
    return data.<PVADouble>get("value").get();
  }

  private static void configure(int port) {
    PVASettings.EPICS_PVA_SERVER_PORT = port;
    PVASettings.EPICS_PVA_BROADCAST_PORT = port + 1;
    PVASettings.EPICS_PVAS_BROADCAST_PORT = port + 1;
    // The default takes 8 MB of the heap for each connection.
    PVASettings.EPICS_PVA_SEND_BUFFER_SIZE = 64 * 1024;
    // It would log a warning for each update that it merges.
    PVASettings.logger.setLevel(Level.SEVERE);
  }
}
