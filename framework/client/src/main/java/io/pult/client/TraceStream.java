package io.pult.client;

import io.pult.api.TraceEntry;
import io.pult.proto.internal.Reports;
import io.pult.proto.internal.Wire;
import java.util.function.Consumer;

/** A link's traffic. What a slow listener cannot take is dropped, and told, by the controller. */
final class TraceStream extends RemoteStream<TraceEntry> {
  private static final int WINDOW = 1024;

  private final String link;
  private final Consumer<TraceEntry> listener;

  TraceStream(Connector connector, String link, Consumer<TraceEntry> listener) {
    super(connector, link, WINDOW);
    this.link = link;
    this.listener = listener;
  }

  @Override
  Wire.Request.Builder request(Connection on) {
    return Wire.Request.newBuilder()
        .setTrace(Wire.Trace.newBuilder().setLink(link).setCredit(WINDOW));
  }

  @Override
  boolean isLossless(Wire.Opened opened) {
    return true;
  }

  @Override
  TraceEntry decode(Wire.Reply reply) {
    return Reports.decode(reply.getTrace());
  }

  @Override
  TraceEntry notice(String problem, boolean lossless) {
    return new TraceEntry(1000 * System.currentTimeMillis(), TraceEntry.Kind.NOTE, "", problem);
  }

  @Override
  void deliver(TraceEntry entry, boolean loss) {
    listener.accept(entry);
  }
}
