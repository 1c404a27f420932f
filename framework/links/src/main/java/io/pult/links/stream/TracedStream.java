package io.pult.links.stream;

import io.pult.api.TraceEntry;
import io.pult.api.link.Tracer;
import java.io.IOException;
import java.util.Arrays;

/**
 * Reports what each read gave, as RAW entries. A driver's own entries come after its framing, so
 * they cannot tell a replay how the bytes came in pieces, nor of those that it dropped.
 */
record TracedStream(ByteStream stream, Tracer tracer) implements ByteStream {
  @Override
  public void open() throws IOException {
    stream.open();
  }

  @Override
  public boolean write(byte[] bytes, long deadline) throws IOException {
    boolean sent = stream.write(bytes, deadline);
    if (!sent) {
      tracer.record(TraceEntry.Kind.RAW, new byte[0], "not clear to send");
    }
    return sent;
  }

  @Override
  public int read(byte[] into, long deadline) throws IOException {
    int count = stream.read(into, deadline);
    if (tracer.isOn() && (count > 0 || deadline != 0)) {
      tracer.record(
          TraceEntry.Kind.RAW, Arrays.copyOf(into, count), deadline == 0 ? "found" : "awaited");
    }
    return count;
  }

  @Override
  public void onInput(Runnable listener) {
    stream.onInput(listener);
  }

  @Override
  public void close() {
    stream.close();
  }

  @Override
  public void abort() {
    stream.abort();
  }
}
