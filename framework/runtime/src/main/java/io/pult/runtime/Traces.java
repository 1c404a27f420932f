package io.pult.runtime;

import io.pult.api.Clock;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import io.pult.api.link.Tracer;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Hands a link's traffic to those who listen. */
final class Traces implements Tracer {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private final Clock clock;
  final List<TraceStream> streams = new CopyOnWriteArrayList<>();

  Traces(Clock clock) {
    this.clock = clock;
  }

  @Override
  public boolean isOn() {
    return !streams.isEmpty();
  }

  @Override
  public void record(TraceEntry.Kind kind, byte[] data, String text) {
    if (isOn()) {
      TraceEntry entry = new TraceEntry(clock.wallMicros(), kind, HEX.formatHex(data), text);
      streams.forEach(stream -> stream.offer(entry));
    }
  }

  void note(String text) {
    record(TraceEntry.Kind.NOTE, new byte[0], text);
  }

  void eqmBegins(Run run) {
    if (isOn() && !run.unit.panel) {
      record(
          TraceEntry.Kind.EQM,
          new byte[0],
          run.unit.name()
              + " "
              + run.eqm.name()
              + (run.vacc() == Selector.NO_VACC ? "" : " vacc " + run.vacc()));
    }
  }
}
