package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Clock;
import io.pult.api.TraceEntry;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A link's surroundings without a runtime: a clock, a trace, and simulator tasks run by hand. */
final class Bench implements LinkContext, Tracer {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  final List<IOException> failures = new CopyOnWriteArrayList<>();
  final List<String> trace = new ArrayList<>();
  private final LinkSpec spec;
  private final Clock clock;
  private Runnable simulator = () -> {};
  private long due = Long.MAX_VALUE;

  /** On virtual time for a sim: URL, else on the machine's clock. */
  Bench(String url, Options options) {
    spec = new LinkSpec("line", url, options, List.of());
    clock = spec.isSimulated() ? new JumpingClock() : Clock.SYSTEM;
  }

  Bench(String url) {
    this(url, Options.NONE);
  }

  long after(Duration time) {
    return clock.nanos() + time.toNanos();
  }

  /** Lets time pass as the runtime does while no EQM runs. */
  void idle(Duration time) {
    long end = after(time);
    while (due <= end) {
      clock.sleepUntil(due);
      due = Long.MAX_VALUE;
      simulator.run();
    }
    clock.sleepUntil(end);
  }

  byte[] read(ByteStream stream, int count) throws IOException {
    ByteBuffer all = ByteBuffer.allocate(count);
    while (all.hasRemaining()) {
      byte[] part = new byte[all.remaining()];
      int got = stream.read(part, after(PATIENCE));
      assertThat(got).isPositive();
      all.put(part, 0, got);
    }
    return all.array();
  }

  @Override
  public LinkSpec spec() {
    return spec;
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public Tracer tracer() {
    return this;
  }

  @Override
  public boolean isOn() {
    return true;
  }

  @Override
  public void record(TraceEntry.Kind kind, byte[] data, String text) {
    trace.add(kind + " " + HexFormat.of().formatHex(data));
  }

  @Override
  public void interrupt(String line) {
    throw new AssertionError("a stream has no interrupts");
  }

  @Override
  public void interrupt(String device, String line) {
    interrupt(line);
  }

  @Override
  public LinkTask task(String name, Priority priority, LinkTask.Work work) {
    throw new AssertionError("a stream has no tasks");
  }

  @Override
  public boolean urgentWaiting() {
    return false;
  }

  @Override
  public void failed(IOException cause) {
    failures.add(cause);
  }

  @Override
  public LinkTask simulatorTask(String name, Runnable work) {
    simulator = work;
    return new LinkTask() {
      @Override
      public void trigger() {
        triggerAt(0);
      }

      @Override
      public void triggerAt(long nanos) {
        due = Math.min(due, nanos);
      }

      @Override
      public void cancel() {
        due = Long.MAX_VALUE;
      }
    };
  }

  private static final class JumpingClock implements Clock {
    private long now;

    @Override
    public long nanos() {
      return now;
    }

    @Override
    public long wallMicros() {
      return now / 1000;
    }

    @Override
    public void sleepUntil(long nanos) {
      now = Math.max(now, nanos);
    }
  }
}
