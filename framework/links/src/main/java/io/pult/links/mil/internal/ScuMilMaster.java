package io.pult.links.mil.internal;

import io.pult.api.Clock;
import io.pult.api.Numbers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;

/** The MIL master of a GSI SCU: its piggy, or an SIO card on the SCU bus. */
final class ScuMilMaster implements MilBus {
  private static final long GSI = 0x651;
  private static final int PIGGY_ID = 0x35AA6B96;
  private static final int SCU_BUS_ID = 0x9602EB6F;
  private static final int SLOT_BYTES = 0x20000;

  /**
   * Writes go through a queue and reads through task slots. The gateware's scheduler empties the
   * queue just before it looks at task 1, so a read there follows the writes that came before it.
   */
  private static final int TASK = 1;

  // Register indices.
  private static final int DATA = 0x400;
  private static final int COMMAND = 0x401;
  private static final int STATUS = 0x402;
  private static final int RESET = 0x412;
  private static final int TASK_COMMAND = 0xC00 + TASK;
  private static final int TASK_RESULT = 0xD00 + TASK;
  private static final int DONE = 0xE00;
  private static final int FAILED = 0xE10;
  private static final int PENDING = 0xE20;

  private static final int INTERRUPT_BITS = 0x7;

  /** A word takes 20 us on the bus; the rest is margin. */
  private static final long WORD_NANOS = 25_000;

  /** Half of the write queue, whose overflow nothing would report. */
  private static final long MAX_BACKLOG_NANOS = 512 * WORD_NANOS;

  private final Etherbone scu;
  private final int slot;
  private final int width;
  private final Duration timeout;
  private final Clock clock;
  private int base;
  private long queueEmptyAt;

  /** A reset also hits the master's other users, so only a stuck one gets it. */
  private boolean stuck;

  ScuMilMaster(Etherbone scu, int slot, Duration timeout, Clock clock) {
    this.scu = scu;
    this.slot = slot;
    this.width = slot == 0 ? 4 : 2;
    this.timeout = timeout;
    this.clock = clock;
  }

  @Override
  public void open() throws IOException {
    scu.open();
    String missing = scu + " has no " + (slot == 0 ? "MIL piggy" : "SIO card in slot " + slot);
    base =
        Sdb.find(scu, GSI, slot == 0 ? PIGGY_ID : SCU_BUS_ID)
                .orElseThrow(() -> new IOException(missing))
            + slot * SLOT_BYTES;
    try {
      if (stuck) {
        reset();
      }
      // A read of an earlier connection may be under way. Its result must answer no new one.
      awaitTask(PENDING, false);
      get(TASK_RESULT);
    } catch (WishboneException e) {
      // A piggy that was left in reset refuses every other register.
      stuck = slot == 0;
      throw new IOException(missing + " that answers: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    scu.close();
  }

  @Override
  public void write(int command, int data) throws IOException {
    queue(List.of(put(DATA, data), put(COMMAND, command)));
  }

  @Override
  public void function(int command) throws IOException {
    queue(List.of(put(COMMAND, command)));
  }

  @Override
  public OptionalInt read(int command) throws IOException {
    if (!isTaskSet(scu.cycle(List.of(put(TASK_COMMAND, command), fetch(DONE)))[1])) {
      awaitTask(DONE, true);
    }
    // Reading the result clears the failed bit, which alone tells a failure from data.
    int[] outcome = scu.cycle(List.of(fetch(FAILED), fetch(TASK_RESULT)));
    return isTaskSet(outcome[0]) ? OptionalInt.empty() : OptionalInt.of(outcome[1] & 0xFFFF);
  }

  @Override
  public int lines() throws IOException {
    return get(STATUS) & INTERRUPT_BITS;
  }

  private void queue(List<Access> words) throws IOException {
    clock.sleepUntil(queueEmptyAt - MAX_BACKLOG_NANOS);
    scu.cycle(words);
    queueEmptyAt = Math.max(queueEmptyAt, clock.nanos()) + words.size() * WORD_NANOS;
  }

  /** The master ends a read by itself after 70 us, card or no card. */
  private void awaitTask(int bitmap, boolean set) throws IOException {
    long deadline = clock.nanos() + timeout.toNanos();
    while (true) {
      // Noted before the look, so that a pause of this process is not blamed on the master.
      boolean late = clock.nanos() > deadline;
      if (isTaskSet(get(bitmap)) == set) {
        return;
      } else if (late) {
        stuck = true;
        throw new IOException(
            "the MIL master of " + scu + " did not end a read within " + Numbers.format(timeout));
      }
      pause(2 * WORD_NANOS);
    }
  }

  private void reset() throws IOException {
    scu.cycle(List.of(put(RESET, 0)));
    pause(1_000_000);
    scu.cycle(List.of(put(RESET, 0xFF)));
    pause(100_000);
    stuck = false;
  }

  private void pause(long nanos) {
    clock.sleepUntil(clock.nanos() + nanos);
  }

  private static boolean isTaskSet(int bitmap) {
    return (bitmap >> TASK & 1) != 0;
  }

  private int get(int register) throws IOException {
    return scu.cycle(List.of(fetch(register)))[0];
  }

  private Access fetch(int register) {
    return Access.read(base + register * width, width);
  }

  private Access put(int register, int value) {
    return Access.write(base + register * width, width, value);
  }
}
