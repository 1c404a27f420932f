package io.pult.workcell.internal.bus;

import io.pult.api.ErrorCode;
import io.pult.workcell.internal.bus.LineError.Kind;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One station as its device's EQMs see it. An operation is repeated until it succeeds or its
 * attempts are spent; then it fails with OFFLINE if every attempt timed out, else with HARDWARE.
 */
public final class Station {
  /** One attempt that gives a value. */
  @FunctionalInterface
  interface Attempt<T> {
    T run() throws IOException, LineError;
  }

  /** One attempt that gives none. */
  @FunctionalInterface
  interface Step {
    void run() throws IOException, LineError;

    default Attempt<Boolean> asAttempt() {
      return () -> {
        run();
        return true;
      };
    }
  }

  /** Makes one value of three, of which one may be damaged. */
  @FunctionalInterface
  interface Vote {
    int of(int first, int second, int third);
  }

  /** Each bit as most of the reads had it, and so as it really was at some moment. */
  static final Vote MAJORITY = (a, b, c) -> (a & b) | (a & c) | (b & c);

  final Bus bus;
  final Group group;

  /** Requests since the group's line was last at rest. */
  int burst;

  int served;
  boolean storming;

  private final StationId id;
  private final String name;
  private final Map<Kind, Integer> errors = new EnumMap<>(Kind.class);
  private boolean masked;
  private boolean answering = true;

  private boolean maskLost;
  private boolean maskSent;

  Station(Bus bus, Group group, StationId id, String name) {
    this.bus = bus;
    this.group = group;
    this.id = id;
    this.name = name;
  }

  public StationId id() {
    return id;
  }

  /** Its device's name. */
  public String name() {
    return name;
  }

  /** The configured stations of its group, itself included. */
  public List<Station> group() {
    return Collections.unmodifiableList(group.members);
  }

  /** All configured stations of the line. */
  public List<Station> line() {
    return bus.stations();
  }

  /** The counts since the controller started, in the order of {@link Kind}. */
  public int[] errors() {
    return Stream.of(Kind.values()).mapToInt(kind -> errors.getOrDefault(kind, 0)).toArray();
  }

  /** How many of its requests have been served. */
  public int interrupts() {
    return served & Integer.MAX_VALUE;
  }

  /** Whether it is meant to be masked, on request or for a storm. */
  public boolean isMasked() {
    return masked || storming;
  }

  /** Whether the master has masked it because it interrupted without end. */
  public boolean isStorming() {
    return storming;
  }

  public boolean isLineStuck() {
    return group.stuck;
  }

  /** A station of the group that interrupted and is not configured; each is given once. */
  public Optional<StationId> takeStranger() {
    Optional<StationId> stranger = Optional.ofNullable(group.stranger);
    group.stranger = null;
    return stranger;
  }

  /** Says what its mask should be, and forgives a storm. Nothing is sent. */
  public void wantMasked(boolean wanted) {
    masked = wanted;
    forgive();
  }

  /** Lifts the mask of a storm. Nothing is sent. */
  public void forgive() {
    storming = false;
    burst = 0;
  }

  /** Makes the station's mask what it should be. */
  public void sendMask() throws IOException {
    maskSent = true;
    perform(() -> writeMask(isMasked()));
  }

  /** Masks or unmasks the group at once. Nobody confirms this: see {@link #sendMask}. */
  public void broadcastMask(boolean wanted) throws IOException {
    for (Station member : group.members) {
      member.wantMasked(wanted);
      member.maskSent = true;
    }
    announce(() -> bus.protocol.enableGroup(id.wholeGroup(), !wanted));
  }

  /** Whether {@link #status} has had to put the mask right since this was last asked. */
  public boolean takeMaskLost() {
    boolean lost = maskLost;
    maskLost = false;
    return lost;
  }

  /**
   * Whether it may have restarted unnoticed since this was last asked. Only a lost mask tells of a
   * restart, and a station comes up masked, so being masked or a write of the mask hides one.
   */
  public boolean takeRestartHidden() {
    boolean hidden = maskSent || isMasked();
    maskSent = false;
    return hidden;
  }

  /** Its status, once the mask is as it should be. */
  public Status status() throws IOException {
    return obtain(this::readStatus);
  }

  /** Looks for a station that has been silent. */
  public boolean answers() throws IOException {
    try {
      repeat(() -> bus.protocol.status(id));
      return true;
    } catch (LineError e) {
      return false;
    }
  }

  boolean isAnswering() {
    return answering;
  }

  /** A status read is one bit away from a mask write, so each one also puts the mask right. */
  private Status readStatus() throws IOException, LineError {
    Status status = Status.decode(readLive(() -> bus.protocol.status(id), MAJORITY));
    if (status.enabled() != isMasked() || !group.members.contains(this)) {
      return status;
    }
    maskLost = true;
    writeMask(isMasked());
    return new Status(!isMasked(), status.requesting(), status.switches());
  }

  /** Whether it interrupts. One read ends an idle poll; a request is read again. */
  boolean confirmRequest() throws IOException, LineError {
    try {
      if (!Status.decode(bus.protocol.status(id)).isInterrupting()) {
        return false;
      }
    } catch (LineError e) {
      count(e.kind());
      bus.wire.settle(e);
    }
    return repeat(this::readStatus).isInterrupting();
  }

  private void writeMask(boolean wanted) throws IOException, LineError {
    bus.protocol.enable(id, !wanted);
    if (Status.decode(bus.protocol.status(id)).enabled() == wanted) {
      throw new LineError(Kind.MISMATCH, "the mask did not change");
    }
  }

  void acknowledge() throws IOException, LineError {
    repeatStep(() -> bus.protocol.acknowledge(id));
  }

  void silence() throws IOException, LineError {
    repeatStep(() -> writeMask(true));
  }

  /** Reads something that stands still, until two reads in a row agree. */
  static int readSteady(Attempt<Integer> read) throws IOException, LineError {
    int value = read.run();
    LineError.requireSame(value, read.run(), "a second read");
    return value;
  }

  /** Reads something that may change meanwhile: twice, and a third time if the two differ. */
  static int readLive(Attempt<Integer> read, Vote vote) throws IOException, LineError {
    int first = read.run();
    int second = read.run();
    return first == second ? first : vote.of(first, second, read.run());
  }

  <T> T obtain(Attempt<T> attempt) throws IOException {
    try {
      return repeat(attempt);
    } catch (LineError e) {
      throw answering
          ? ErrorCode.HARDWARE.because(id + " failed every attempt; last, " + e.getMessage())
          : ErrorCode.OFFLINE.because(id + " does not answer: " + e.getMessage());
    }
  }

  void perform(Step step) throws IOException {
    obtain(step.asAttempt());
  }

  /** Sends a broadcast. Only at half duplex can it be seen to fail; then it is repeated. */
  void announce(Step broadcast) throws IOException {
    for (int attempt = 0; attempt <= bus.settings.retries(); attempt++) {
      try {
        broadcast.run();
        return;
      } catch (LineError e) {
        count(e.kind());
        bus.wire.settle(e);
      }
    }
  }

  void count(Kind kind) {
    errors.merge(kind, 1, (count, one) -> count == Integer.MAX_VALUE ? count : count + one);
  }

  private void repeatStep(Step step) throws IOException, LineError {
    repeat(step.asAttempt());
  }

  private <T> T repeat(Attempt<T> attempt) throws IOException, LineError {
    boolean silent = true;
    for (int failures = 1; ; failures++) {
      try {
        T result = attempt.run();
        answering = true;
        return result;
      } catch (LineError e) {
        count(e.kind());
        bus.wire.settle(e);
        silent &= e.kind() == Kind.TIMEOUT;
        // A station that is known to be gone gets one attempt, so that it slows the others little.
        if (failures > bus.settings.retries() || (silent && !answering)) {
          answering = !silent;
          count(Kind.FAILED);
          throw e;
        }
      }
    }
  }
}
