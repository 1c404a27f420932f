package io.pult.bench.internal;

import com.cosylab.epics.caj.CAJContext;
import com.cosylab.epics.caj.cas.CAJServerContext;
import com.cosylab.epics.caj.cas.util.DefaultServerImpl;
import com.cosylab.epics.caj.cas.util.MemoryProcessVariable;
import gov.aps.jca.CAException;
import gov.aps.jca.CAStatus;
import gov.aps.jca.Channel;
import gov.aps.jca.Monitor;
import gov.aps.jca.cas.ProcessVariableWriteCallback;
import gov.aps.jca.dbr.DBR;
import gov.aps.jca.dbr.DBRType;
import gov.aps.jca.dbr.DBR_Double;
import gov.aps.jca.event.DirectEventDispatcher;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** EPICS Channel Access, by the pure Java client and server of org.epics:jca. */
final class ChannelAccess implements Client {
  private static final Logger LOG = Logger.getLogger("com.cosylab");

  private final CAJContext context;
  private final Channel level;
  private final Channel count;
  private final Channel publish;

  ChannelAccess(int port) throws Exception {
    configure(port);
    context = new CAJContext();
    level = context.createChannel("LEVEL");
    count = context.createChannel("COUNT");
    publish = context.createChannel("PUBLISH");
    context.pendIO((double) PATIENCE_SECONDS);
  }

  static void serve(int port) throws CAException {
    configure(port);
    DefaultServerImpl server = new DefaultServerImpl();
    server.createMemoryProcessVariable("LEVEL", DBRType.DOUBLE, new double[1]);
    MemoryProcessVariable count =
        server.createMemoryProcessVariable("COUNT", DBRType.DOUBLE, new double[1]);
    Publisher publisher =
        new Publisher(
            0,
            number -> Worker.run(() -> count.write(new DBR_Double(new double[] {number}), null)));
    server.registerProcessVariable(
        new MemoryProcessVariable("PUBLISH", null, DBRType.DOUBLE, new double[1]) {
          @Override
          public synchronized CAStatus write(DBR millis, ProcessVariableWriteCallback callback) {
            publisher.start((int) number(millis));
            return CAStatus.NORMAL;
          }
        });
    CAJServerContext context = new CAJServerContext();
    context.initialize(server);
    Worker.daemon(() -> context.run(0));
  }

  @Override
  public void read(DoubleConsumer then) throws CAException {
    level.get(
        DBRType.TIME_DOUBLE,
        1,
        event ->
            then.accept(event.getStatus().isSuccessful() ? number(event.getDBR()) : Double.NaN));
  }

  @Override
  public void flush() throws CAException {
    context.flushIO();
  }

  @Override
  public void write(double value) throws Exception {
    put(level, value);
  }

  @Override
  public void publish(int millis) throws Exception {
    put(publish, millis);
  }

  @Override
  public void subscribe(Tally tally) throws CAException {
    count.addMonitor(
        DBRType.TIME_DOUBLE,
        1,
        Monitor.VALUE,
        event -> tally.update(number(event.getDBR()), Tally.NOT_TOLD));
    flush();
  }

  private void put(Channel channel, double value) throws Exception {
    CompletableFuture<CAStatus> done = new CompletableFuture<>();
    channel.put(value, event -> done.complete(event.getStatus()));
    flush();
    if (!done.get(PATIENCE_SECONDS, TimeUnit.SECONDS).isSuccessful()) {
      throw new IllegalStateException("a write failed: " + done.get());
    }
  }

  private static double number(DBR dbr) {
    return ((double[]) dbr.getValue())[0];
  }

  private static void configure(int port) {
    LOG.setLevel(Level.WARNING);
    System.setProperty("CA_DISABLE_REPEATER", "true");
    String client = CAJContext.class.getName();
    System.setProperty(client + ".addr_list", "127.0.0.1");
    System.setProperty(client + ".auto_addr_list", "false");
    System.setProperty(client + ".server_port", Integer.toString(port));
    System.setProperty(client + ".event_dispatcher", DirectEventDispatcher.class.getName());
    String server = CAJServerContext.class.getName();
    System.setProperty(server + ".beacon_addr_list", "127.0.0.1");
    System.setProperty(server + ".auto_beacon_addr_list", "false");
    System.setProperty(server + ".server_port", Integer.toString(port));
  }
}
