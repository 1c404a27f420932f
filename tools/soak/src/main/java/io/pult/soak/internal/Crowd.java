package io.pult.soak.internal;

import io.pult.api.Clock;
import io.pult.settings.Sync;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.Selector;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Many clients, some of which stall or are cut off, while two of the links keep failing. */
final class Crowd {
  private static final long TURN_NANOS = Duration.ofSeconds(2).toNanos();
  private static final long STEP_MILLIS = 20;
  private static final int SAMPLES = 30;

  /** By how much the mean of the last third of the run may exceed that of the second. */
  private static final double SLACK_MIB = 2;

  private final Random random;
  private final Findings findings;
  private final List<Peer> peers = new ArrayList<>();

  Crowd(Random random, Findings findings) {
    this.random = random;
    this.findings = findings;
  }

  void run(Path folder, int clients, Duration time) throws IOException {
    try (Served served = new Served(folder, Sync.PERIODIC, Probe.LEAK_DETECTION);
        Probe probe = new Probe(served, findings)) {
      findings.say("at the start: " + probe.gauges());
      try (Selector selector = Selector.open()) {
        long end = Clock.SYSTEM.nanos() + time.toNanos() + TURN_NANOS;
        CompletableFuture<List<Probe.Gauges>> samples =
            CompletableFuture.supplyAsync(
                () -> breakLinksAndSample(probe, time), work -> new Thread(work).start());
        drive(
            served.address(),
            selector,
            clients,
            end,
            (int) Math.max(1, Math.min(10, time.toSeconds() / 6)));
        drain(selector);
        judge(Served.within(samples));
      } finally {
        peers.forEach(Peer::close);
      }
      probe
          .client
          .inspect()
          .links()
          .forEach(link -> findings.add("link failures", link.failures()));
      probe.finish();
    }
  }

  /** Gives the peers their turns, spread evenly. The first round connects them. */
  private void drive(
      InetSocketAddress server, Selector selector, int clients, long end, int maxTurns)
      throws IOException {
    long due = Clock.SYSTEM.nanos();
    for (int next = 0; Clock.SYSTEM.nanos() < end; ) {
      // Turns that a stalled machine has cost are not made up for.
      due = Math.max(due, Clock.SYSTEM.nanos() - TURN_NANOS);
      for (long now = Math.min(Clock.SYSTEM.nanos(), due + TURN_NANOS / 10);
          due <= now;
          due += TURN_NANOS / clients, next = (next + 1) % clients) {
        Peer.Habit habit =
            next % 10 == 0
                ? Peer.Habit.STALLS
                : next % 10 == 1 ? Peer.Habit.CUT : Peer.Habit.STEADY;
        if (next == peers.size()) {
          peers.add(new Peer(habit, server, selector, random, findings));
          continue;
        }
        try {
          if (!peers.get(next).isClosed()) {
            peers.get(next).act(maxTurns);
          }
        } catch (IOException e) {
          peers.get(next).lost(e);
        }
        if (peers.get(next).isClosed()) {
          peers.set(next, new Peer(habit, server, selector, random, findings));
        }
      }
      read(selector);
    }
  }

  /** Every request that is open on a live connection must still get its reply. */
  private void drain(Selector selector) throws IOException {
    long end = Clock.SYSTEM.nanos() + Served.PATIENCE.toNanos();
    do {
      for (Peer peer : peers) {
        peer.windDown();
      }
      // Long enough for a second reply at a request's deadline to show.
      for (long turn = Clock.SYSTEM.nanos() + TURN_NANOS; Clock.SYSTEM.nanos() < turn; ) {
        read(selector);
      }
    } while (unanswered() > 0 && Clock.SYSTEM.nanos() < end);
    findings.add("requests never answered", unanswered());
    findings.require(unanswered() == 0, unanswered() + " requests were never answered");
  }

  private int unanswered() {
    return peers.stream().mapToInt(Peer::unanswered).sum();
  }

  private static void read(Selector selector) throws IOException {
    Served.pause(STEP_MILLIS);
    selector.selectNow(key -> ((Peer) key.attachment()).read());
  }

  private List<Probe.Gauges> breakLinksAndSample(Probe probe, Duration time) {
    List<Probe.Gauges> samples = new ArrayList<>();
    long count = Math.max(1, Math.min(SAMPLES, time.toSeconds() / 5));
    long start = Clock.SYSTEM.nanos();
    for (int i = 1; i <= count; i++) {
      // These calls fail, as they are meant to.
      var unused =
          CompletableFuture.allOf(
              probe.client.property("SHAKY", "DROP").callAsync(),
              probe.client.property("STICKY", "JAM").callAsync());
      Clock.SYSTEM.sleepUntil(start + time.toNanos() / count * i);
      probe.requireServing(i);
      samples.add(probe.gauges());
      findings.say(
          time.toSeconds() * i / count
              + " s, "
              + (probe.client.inspect().clients().size() - 1)
              + " clients: "
              + samples.get(i - 1));
    }
    return samples;
  }

  /** The first third is for pools and caches to fill. */
  private void judge(List<Probe.Gauges> samples) {
    if (samples.size() < SAMPLES) {
      findings.say("too short a run to judge whether memory is flat");
      return;
    }
    judge(samples, "heap after GC", Probe.Gauges::heapMib);
    judge(samples, "buffers", Probe.Gauges::buffersMib);
  }

  private void judge(
      List<Probe.Gauges> samples, String name, ToDoubleFunction<Probe.Gauges> gauge) {
    int third = SAMPLES / 3;
    double[] means =
        IntStream.range(0, 3)
            .mapToDouble(
                i ->
                    samples.subList(i * third, (i + 1) * third).stream()
                        .mapToDouble(gauge)
                        .average()
                        .orElseThrow())
            .toArray();
    findings.say(
        String.format(
            Locale.ROOT,
            "%s, mean of each third: %.1f, %.1f, %.1f MiB",
            name,
            means[0],
            means[1],
            means[2]));
    findings.require(means[2] <= means[1] + SLACK_MIB, name + " grows");
  }
}
