package io.pult.links.mil.internal;

import io.pult.api.Clock;
import io.pult.api.TraceEntry;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;

/** A link's surroundings with one task, which the test runs by hand, and a clock that jumps. */
final class HandContext implements LinkContext, Clock, Tracer, LinkTask {
  final List<String> interrupts = new ArrayList<>();
  final List<String> trace = new ArrayList<>();
  final LinkDriver<MilLink> driver;
  final MilLink card;
  private final LinkSpec spec;
  private LinkTask.Work work;
  private long now;
  private long due = Long.MAX_VALUE;

  HandContext(String url, Options options) {
    DeviceSpec device = new DeviceSpec("D", "M", "mil", OptionalInt.of(0x1C), Options.NONE);
    spec = new LinkSpec("mil", url, options, List.of(device));
    driver = new MilLinkType().create(this);
    card = driver.attach(device);
  }

  void advanceMillis(long millis) throws IOException {
    long end = now + millis * 1_000_000;
    while (due <= end) {
      sleepUntil(due);
      cancel();
      work.run();
    }
    sleepUntil(end);
  }

  @Override
  public LinkSpec spec() {
    return spec;
  }

  @Override
  public Clock clock() {
    return this;
  }

  @Override
  public Tracer tracer() {
    return this;
  }

  @Override
  public void interrupt(String line) {
    interrupts.add(line);
  }

  @Override
  public void interrupt(String device, String line) {
    throw new AssertionError("MIL lines name no device");
  }

  @Override
  public LinkTask task(String name, Priority priority, LinkTask.Work given) {
    work = given;
    return this;
  }

  @Override
  public LinkTask simulatorTask(String name, Runnable given) {
    throw new AssertionError("the bus does nothing unasked");
  }

  @Override
  public boolean urgentWaiting() {
    return false;
  }

  @Override
  public void failed(IOException cause) {
    throw new AssertionError(cause);
  }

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

  @Override
  public boolean isOn() {
    return true;
  }

  @Override
  public void record(TraceEntry.Kind kind, byte[] data, String text) {
    trace.add(kind + " [" + HexFormat.of().withUpperCase().formatHex(data) + "] " + text);
  }

  @Override
  public void trigger() {
    triggerAt(now);
  }

  @Override
  public void triggerAt(long nanos) {
    due = Math.min(due, nanos);
  }

  @Override
  public void cancel() {
    due = Long.MAX_VALUE;
  }
}
