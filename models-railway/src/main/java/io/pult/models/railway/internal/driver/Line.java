package io.pult.models.railway.internal.driver;

import io.pult.api.TraceEntry;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import io.pult.links.stream.ByteStream;
import io.pult.models.railway.internal.codec.Deframer;
import io.pult.models.railway.internal.codec.Frame;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Message;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Frames over the byte stream: the prefix, the search for frames, and the trace. */
final class Line {
  /** Takes what comes in. */
  interface Listener {
    void heard(Message message, boolean unprompted);

    void garbled();
  }

  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
  private static final long SILENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(300);

  private final ByteStream stream;
  private final LinkContext context;
  private final boolean prefixed;
  private final Deframer deframer;
  private final LinkTask inputTask;
  private final byte[] buffer = new byte[4096];
  private long lastByteAt;

  Line(ByteStream stream, LinkContext context, Listener listener) {
    this.stream = stream;
    this.context = context;
    prefixed = RailOptions.interfaceOf(context.spec()) != RailOptions.Interface.LI101F;
    deframer = new Deframer(new Tracing(context.tracer(), listener));
    inputTask = context.task("input", Priority.INTERRUPT, () -> receive(0));
    stream.onInput(inputTask::trigger);
  }

  void reset() {
    deframer.reset();
  }

  /** Returns false if CTS stayed low, so that nothing was sent. */
  boolean send(Instruction instruction, long deadline) throws IOException {
    byte[] bytes =
        prefixed ? instruction.frame().prefixed(Frame.PROMPTED) : instruction.frame().bytes();
    boolean sent = stream.write(bytes, deadline);
    if (sent) {
      trace(context.tracer(), TraceEntry.Kind.OUT, bytes, () -> Words.of(instruction));
    }
    return sent;
  }

  /** Hands on what has come, waiting for the first byte until a deadline at most. */
  void receive(long deadline) throws IOException {
    int count = stream.read(buffer, deadline);
    long now = context.clock().nanos();
    if (count > 0) {
      lastByteAt = now;
      deframer.accept(buffer, count);
    } else if (deframer.isWaiting() && now - lastByteAt >= SILENCE_NANOS) {
      deframer.flush();
    } else if (deframer.isWaiting() && now - lastByteAt >= PAUSE_NANOS) {
      deframer.pause();
    }
    if (deframer.isWaiting()) {
      inputTask.triggerAt(now + PAUSE_NANOS);
    }
  }

  void note(Supplier<String> text) {
    trace(context.tracer(), TraceEntry.Kind.NOTE, new byte[0], text);
  }

  private static void trace(
      Tracer tracer, TraceEntry.Kind kind, byte[] bytes, Supplier<String> text) {
    if (tracer.isOn()) {
      tracer.record(kind, bytes, text.get());
    }
  }

  private record Tracing(Tracer tracer, Listener listener) implements Deframer.Listener {
    @Override
    public void message(Message message, boolean unprompted, byte[] bytes) {
      trace(tracer, TraceEntry.Kind.IN, bytes, () -> Words.of(message));
      listener.heard(message, unprompted);
    }

    @Override
    public void noise(byte[] bytes) {
      trace(tracer, TraceEntry.Kind.IN, bytes, () -> "no known frame");
      listener.garbled();
    }
  }
}
