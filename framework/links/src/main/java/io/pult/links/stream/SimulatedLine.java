package io.pult.links.stream;

import io.pult.api.Clock;
import io.pult.api.link.LinkContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * A serial line with simulated hardware at its far end, paced at the baud rate. It has no thread:
 * bytes and the hardware's delayed steps are events on the clock, which run in the order of their
 * times whenever the near end looks. Only one thread may use it.
 */
public final class SimulatedLine {
  /** The simulated hardware. */
  @FunctionalInterface
  public interface FarEnd {
    /** Takes one byte, 0 to 255, at the time when its last bit arrives. */
    void receive(int value);
  }

  private record Event(long nanos, long order, Runnable action) {}

  private final Clock clock;
  private final long characterNanos;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::nanos).thenComparingLong(Event::order));
  private final List<FarEnd> farEnds = new ArrayList<>();
  private FarEnd nearEnd = value -> {};
  private Runnable onChange = () -> {};
  private long order;
  private long eventNanos = -1;
  private long outboundFree;
  private long inboundFree;
  private int unplugs;
  private boolean plugged = true;
  private boolean clearToSend = true;

  public SimulatedLine(Clock clock, LineSettings settings) {
    this.clock = clock;
    this.characterNanos = settings.characterNanos();
  }

  /** The near end as the stream of a {@code sim:} link. Call it once. */
  public ByteStream stream(LinkContext context) {
    return new SimulatedStream(this, context);
  }

  /** Puts hardware on the line. Each far end gets every byte. */
  public void connect(FarEnd farEnd) {
    farEnds.add(farEnd);
  }

  /** The hardware's time: that of the event that is running, else the clock's. */
  public long nanos() {
    return eventNanos >= 0 ? eventNanos : clock.nanos();
  }

  /** Sends bytes from the far end, behind those that it is still sending. */
  public void send(byte... bytes) {
    inboundFree = carry(bytes, inboundFree, value -> nearEnd.receive(value));
  }

  /** Runs a step of the hardware after a delay. */
  public void after(Duration delay, Runnable step) {
    schedule(nanos() + delay.toNanos(), step);
  }

  /** Runs the events that are due. Call it before looking at the hardware from outside an event. */
  public void catchUp() {
    if (eventNanos >= 0) {
      return;
    }
    long now = clock.nanos();
    try {
      while (nextEvent() <= now) {
        Event event = events.remove();
        eventNanos = event.nanos();
        event.action().run();
      }
    } finally {
      eventNanos = -1;
    }
  }

  /** Pulls or plugs the adapter. Pulling loses the bytes on their way and fails the link. */
  public void setPlugged(boolean changed) {
    catchUp();
    if (plugged && !changed) {
      unplugs++;
      outboundFree = 0;
      inboundFree = 0;
    }
    plugged = changed;
    onChange.run();
  }

  public boolean isPlugged() {
    return plugged;
  }

  /** Sets CTS. While it is low the near end cannot write. */
  public void setClearToSend(boolean changed) {
    clearToSend = changed;
  }

  public boolean isClearToSend() {
    return clearToSend;
  }

  /** Names who takes the far end's bytes, and who is told of a new first event or an unplug. */
  void connectNearEnd(FarEnd receiver, Runnable changed) {
    nearEnd = receiver;
    onChange = changed;
  }

  void write(byte[] bytes) {
    outboundFree = carry(bytes, outboundFree, value -> farEnds.forEach(end -> end.receive(value)));
  }

  /** Whether the near end's transmit buffer takes this many more bytes. */
  boolean hasRoomFor(int count) {
    return backlog(outboundFree) + count <= ByteStream.BUFFER_SIZE;
  }

  int unplugs() {
    return unplugs;
  }

  long nextEvent() {
    return events.isEmpty() ? Long.MAX_VALUE : events.element().nanos();
  }

  /**
   * Returns when the direction is free again. What its buffer cannot hold is lost, as in a UART.
   */
  private long carry(byte[] bytes, long free, FarEnd receiver) {
    long arrival = Math.max(free, nanos());
    int connection = unplugs;
    for (int i = 0; plugged && i < bytes.length && backlog(arrival) < ByteStream.BUFFER_SIZE; i++) {
      int value = bytes[i] & 0xFF;
      arrival += characterNanos;
      schedule(
          arrival,
          () -> {
            if (connection == unplugs) {
              receiver.receive(value);
            }
          });
    }
    return arrival;
  }

  private long backlog(long free) {
    return Math.max(0, free - nanos()) / characterNanos;
  }

  private void schedule(long nanos, Runnable action) {
    boolean first = nanos < nextEvent();
    events.add(new Event(nanos, order++, action));
    if (first && eventNanos < 0) {
      onChange.run();
    }
  }
}
