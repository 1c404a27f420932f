package io.pult.workcell.internal.bus;

import io.pult.api.Clock;
import io.pult.api.TraceEntry;
import io.pult.api.link.Tracer;
import io.pult.workcell.internal.bus.LineError.Kind;
import java.io.IOException;

/** Single words on a line: traced, checked against their echo, and awaited with a time-out. */
final class Wire {
  /** Bounds the wait for a quiet line, which a babbling station would never allow. */
  private static final int MAX_STRAYS = 64;

  /** The first byte of a trace entry that holds the interrupt lines; a word's is 0 or 1. */
  private static final int LINES_TAG = 0x8000;

  private final Line line;
  private final Tracer tracer;
  private final Clock clock;
  private final boolean halfDuplex;
  private final long timeout;
  private boolean quiet;
  private int requests;

  Wire(Line line, BusSettings settings, Tracer tracer, Clock clock) {
    this.line = line;
    this.tracer = tracer;
    this.clock = clock;
    halfDuplex = settings.duplex() == BusSettings.Duplex.HALF;
    timeout = settings.timeout().toNanos();
  }

  static String hex(int word) {
    return String.format("%03X", word);
  }

  /** Begins a transaction. Words that wait from earlier ones must not answer it. */
  void address(int word, String meaning, StationId station) throws IOException, LineError {
    discard(0);
    send(word, tracer.isOn() ? meaning + ": " + station : meaning);
  }

  /** The same for a station that echoes. The echo has D8 clear, so that it addresses nobody. */
  void select(int word, StationId station) throws IOException, LineError {
    address(word, "select", station);
    expect(word & ~Line.MARKER, Kind.ECHO, "echo");
  }

  void send(int word, String meaning) throws IOException, LineError {
    trace(TraceEntry.Kind.OUT, word, meaning);
    line.send(word);
    quiet = false;
    if (halfDuplex) {
      int heard = listen("own word");
      if (heard != word) {
        throw new LineError(
            Kind.COLLISION,
            "the master sent "
                + hex(word)
                + (heard == Line.SILENCE
                    ? " and did not hear it; is the line half duplex?"
                    : " and heard " + hex(heard)));
      }
    }
  }

  void sendEchoed(int word, String meaning) throws IOException, LineError {
    send(word, meaning);
    expect(word, Kind.ECHO, "echo");
  }

  void expect(int wanted, Kind kind, String meaning) throws IOException, LineError {
    int word = receive(meaning);
    if (word != wanted) {
      throw new LineError(kind, "the " + meaning + " was " + hex(word) + ", not " + hex(wanted));
    }
  }

  int receive(String meaning) throws IOException, LineError {
    int word = listen(meaning);
    if (word == Line.SILENCE) {
      throw new LineError(Kind.TIMEOUT, "no " + meaning + " came");
    } else if ((word & Line.MARKER) != 0) {
      throw new LineError(Kind.FORMAT, "the " + meaning + " " + hex(word) + " has D8 set");
    }
    return word;
  }

  /** Waits after an error until late replies are in and every station has timed out. */
  void settle(LineError cause) throws IOException {
    if (tracer.isOn()) {
      tracer.record(TraceEntry.Kind.NOTE, new byte[0], String.valueOf(cause.getMessage()));
    }
    if (!quiet) {
      discard(timeout);
    }
  }

  int requests() throws IOException {
    int now = line.requests();
    if (now != requests) {
      requests = now;
      trace(TraceEntry.Kind.IN, LINES_TAG | now, "interrupt lines");
    }
    return now;
  }

  private int listen(String meaning) throws IOException {
    int word = line.receive(timeout);
    quiet = word == Line.SILENCE;
    if (!quiet) {
      trace(TraceEntry.Kind.IN, word, meaning);
    }
    return word;
  }

  private void discard(long patience) throws IOException {
    long end = clock.nanos() + timeout;
    for (int i = 0; i < MAX_STRAYS; i++) {
      int word = line.receive(clock.nanos() < end ? patience : 0);
      if (word == Line.SILENCE) {
        return;
      }
      trace(TraceEntry.Kind.IN, word, "stray word");
    }
  }

  private void trace(TraceEntry.Kind kind, int word, String meaning) {
    if (tracer.isOn()) {
      tracer.record(kind, new byte[] {(byte) (word >> 8), (byte) word}, meaning);
    }
  }
}
