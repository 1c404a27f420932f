package io.pult.workcell.internal.sim;

import io.pult.api.link.LinkContext;
import io.pult.workcell.internal.bus.BusSettings;
import io.pult.workcell.internal.bus.Line;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.function.IntConsumer;

/** The wires between the master and the simulated stations. Station 0 heads each daisy chain. */
public final class SimulatedBus implements Line {
  /** A word on its way. The speakers of a word do not hear it. */
  private record Transmission(int word, List<SimulatedStation> speakers) {}

  /** The master's receive buffer; it also bounds stations that set each other talking. */
  private static final int BUFFER = 64;

  final LinkContext context;
  final long stationTimeout;
  private final boolean halfDuplex;
  private final long wordNanos;
  private final List<SimulatedStation> stations = new ArrayList<>();
  private final Queue<Integer> received = new ArrayDeque<>();
  private final Noise noise = new Noise();
  private Runnable listener = () -> {};
  private IntConsumer tap = word -> {};
  private int shorted;

  /**
   * The time on the wire. Within a transaction only words and time-outs advance it, so that a pause
   * of the JVM does not make a simulated station time out.
   */
  private long time;

  public SimulatedBus(BusSettings settings, LinkContext context) {
    this.context = context;
    stationTimeout = settings.timeout().toNanos();
    halfDuplex = settings.duplex() == BusSettings.Duplex.HALF;
    wordNanos = settings.line().characterNanos();
  }

  public <S extends SimulatedStation> S plugIn(S station) {
    stations.add(station);
    stations.sort(Comparator.comparingInt(each -> each.id.number()));
    return station;
  }

  public Noise noise() {
    return noise;
  }

  /** Shows each word as its sender puts it on the line, like a logic analyser. */
  public void tap(IntConsumer analyser) {
    tap = analyser;
  }

  @Override
  public void open() {
    received.clear();
  }

  @Override
  public void send(int word) {
    if ((word & MARKER) != 0) {
      time = Math.max(time, context.clock().nanos());
    }
    Queue<Transmission> waiting = new ArrayDeque<>(List.of(new Transmission(word, List.of())));
    for (int i = 0; i < BUFFER && !waiting.isEmpty(); i++) {
      carry(waiting.remove(), waiting);
    }
    context.clock().sleepUntil(time);
  }

  @Override
  public int receive(long timeoutNanos) {
    Integer word = received.poll();
    if (word != null) {
      return word;
    }
    time += timeoutNanos;
    context.clock().sleepUntil(time);
    return SILENCE;
  }

  @Override
  public int requests() {
    int lines = shorted;
    for (SimulatedStation station : stations) {
      lines |= station.isInterrupting() ? 1 << station.id.group() : 0;
    }
    return lines;
  }

  @Override
  public boolean onRequest(Runnable told) {
    listener = told;
    return true;
  }

  @Override
  public void close() {
    // The stations have their own power and keep their state.
  }

  /** Something has changed that may have made an interrupt line active. */
  void linesChanged() {
    if (requests() != 0) {
      listener.run();
    }
  }

  boolean isShorted(int group) {
    return ((shorted >> group) & 1) != 0;
  }

  void shortLine(int group, boolean active) {
    shorted = active ? shorted | (1 << group) : shorted & ~(1 << group);
    allChanged();
  }

  /** Something has changed that every panel shows. */
  void allChanged() {
    stations.forEach(SimulatedStation::changed);
  }

  /** Whether a station answers an identification: the first with a request, else the last. */
  boolean hasGrant(SimulatedStation asking) {
    SimulatedStation last = null;
    for (SimulatedStation station : stations) {
      if (station.id.group() == asking.id.group() && station.isConnected()) {
        last = station;
        if (station.isInterrupting()) {
          break;
        }
      }
    }
    return asking.equals(last);
  }

  private void carry(Transmission transmission, Queue<Transmission> waiting) {
    time += wordNanos;
    tap.accept(transmission.word());
    int word = noise.applyAsInt(transmission.word());
    boolean fromMaster = transmission.speakers().isEmpty();
    if (word == SILENCE) {
      return;
    }
    if ((halfDuplex || !fromMaster) && received.size() < BUFFER) {
      received.add(word);
    }
    if (halfDuplex || fromMaster) {
      deliver(word, transmission.speakers(), waiting);
    }
  }

  private void deliver(int word, List<SimulatedStation> deaf, Queue<Transmission> waiting) {
    stations.forEach(SimulatedStation::withdrawGlitch);
    List<SimulatedStation> speakers = new ArrayList<>();
    List<Integer> replies = new ArrayList<>();
    for (SimulatedStation station : stations) {
      int[] reply = deaf.contains(station) ? SimulatedStation.NOTHING : station.hear(word, time);
      if (reply.length > 0) {
        speakers.add(station);
      }
      // The drivers are open drain: where two stations talk at once, a zero wins.
      for (int i = 0; i < reply.length; i++) {
        if (i < replies.size()) {
          replies.set(i, replies.get(i) & reply[i]);
        } else {
          replies.add(reply[i]);
        }
      }
    }
    replies.forEach(reply -> waiting.add(new Transmission(reply, speakers)));
  }
}
