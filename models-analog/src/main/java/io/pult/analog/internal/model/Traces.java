package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.UnitRegisters;
import io.pult.analog.internal.operator.Word;
import io.pult.api.ErrorCode;
import io.pult.api.model.Device;
import io.pult.api.model.Local;
import io.pult.api.model.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The operator's copy of the output converter's memory. It is fetched a reply at a time while the
 * machine stands, and within one run only what is new. The table gets all channels at once.
 */
final class Traces {
  static final Local<Traces> LOCAL = Local.of(spec -> new Traces());

  /** A place in the machine's work. While it stays the same, so do the samples. */
  private record Moment(int runNumber, int cycleCount) {}

  private final int[][] words = new int[UnitRegisters.CHANNELS][UnitRegisters.MAX_SAMPLES];
  private final int[] held = new int[UnitRegisters.CHANNELS];
  private final int[] wanted = new int[UnitRegisters.CHANNELS];
  private @Nullable Moment moment;
  private boolean published;
  private boolean empty;

  /** Drops the copy, as after a reset of the machine. */
  void forget() {
    moment = null;
    empty = false;
  }

  /**
   * Says that the machine is computing, so that the table shows no samples of an earlier moment.
   */
  void withdraw(Table table) {
    Arrays.fill(wanted, 0);
    if (moment != null) {
      moment = new Moment(moment.runNumber(), -1);
    }
    showNothing(table);
  }

  /** Says that the machine could not be asked, so that the samples may be of an earlier run. */
  void invalidate(Table table) {
    published = false;
    empty = false;
    table.invalidate(Properties.TRACESTEP);
    Properties.CHANNELS.forEach(table::invalidate);
  }

  /** Fetches a little for a machine that stands, and tells whether the table now has it all. */
  boolean catchUp(Device<TwoWire> device, Status status) throws IOException {
    Moment now = new Moment(status.runNumber(), status.cycleCount());
    if (!now.equals(moment)) {
      if (moment == null || moment.runNumber() != now.runNumber()) {
        Arrays.fill(held, 0);
      }
      measure(device);
      moment = now;
      published = false;
    }
    if (!published) {
      if (fetch(device)) {
        device.local(Units.LOCAL).survey(device);
        publish(device);
      } else {
        showNothing(device);
      }
    }
    return published;
  }

  /** Fetches up to one reply's worth of samples, and tells whether none is missing now. */
  boolean fetch(Device<TwoWire> device) throws IOException {
    int budget = UnitRegisters.SAMPLES_PER_REPLY;
    for (int channel = 0; channel < held.length; channel++) {
      int count = Math.min(budget, wanted[channel] - held[channel]);
      if (count > 0) {
        int converter = device.local(Units.LOCAL).converter().orElseThrow();
        int[] samples = new Operator(device).samples(converter, channel, held[channel], count);
        System.arraycopy(samples, 0, words[channel], held[channel], count);
        held[channel] += count;
        budget -= count;
      }
      if (held[channel] < wanted[channel]) {
        return false;
      }
    }
    return true;
  }

  private void measure(Device<TwoWire> device) throws IOException {
    Arrays.fill(wanted, 0);
    OptionalInt converter = device.local(Units.LOCAL).converter();
    if (converter.isPresent()) {
      Operator operator = new Operator(device);
      int count = operator.variable(converter.getAsInt(), UnitRegisters.SAMPLE_COUNT);
      int open = operator.registers(converter.getAsInt(), UnitRegisters.OPEN_INPUTS, 1)[0];
      if (count < 0 || count > UnitRegisters.MAX_SAMPLES) {
        throw ErrorCode.HARDWARE.because("the output converter reports " + count + " samples");
      }
      Arrays.setAll(wanted, channel -> ((open >> channel) & 1) == 0 ? count : 0);
    }
  }

  private void publish(Table table) {
    List<float[]> channels = new ArrayList<>();
    int strange = 0;
    for (int channel = 0; channel < wanted.length; channel++) {
      float[] samples = new float[wanted[channel]];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (float) Word.toUnits(words[channel][i]);
        strange += Word.kind(words[channel][i]) == Word.Kind.NUMBER ? 0 : 1;
      }
      channels.add(samples);
    }
    if (strange > 0) {
      table.raise(Faults.NO_NUMBER, strange + " samples, shown as 0");
    } else {
      table.clear(Faults.NO_NUMBER);
    }
    table.set(
        Properties.TRACESTEP, table.get(Properties.STEPSIZE) * table.get(Properties.SAMPLESTEPS));
    show(table, channels);
    published = true;
    empty = false;
  }

  private void showNothing(Table table) {
    if (!empty) {
      show(table, Collections.nCopies(UnitRegisters.CHANNELS, new float[0]));
      empty = true;
    }
  }

  private static void show(Table table, List<float[]> channels) {
    table.atomically(
        () -> {
          for (int i = 0; i < channels.size(); i++) {
            table.set(Properties.CHANNELS.get(i), channels.get(i));
          }
        });
  }
}
