package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.patch.Patch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A logic analyser on the backplane. It records from one step of each run until it is full. */
public final class Waveform implements Backplane.Probe {
  /** The changes that it holds: about 40 computing steps. */
  private static final int DEPTH = 4096;

  private static final List<String> CONTROL_LINES =
      List.of("CMD0", "CMD1", "CMD2", "STROBE", "SRVCH", "RDY", "STOP_N", "ATN_N");

  /** The names of the patch panel's lines that carry a wire, by their bit. */
  private final Map<Integer, String> wired = new TreeMap<>();

  private final long[] times = new long[DEPTH];
  private final int[] controls = new int[DEPTH];
  private final long[] outputs = new long[DEPTH];
  private int count;
  private int firstStep;
  private boolean recording;

  Waveform(Patch patch) {
    for (Patch.Wire wire : patch.wires()) {
      wired.put(
          Backplane.line(wire.source(), wire.output()),
          patch.units().get(wire.source()).name() + "_out" + wire.output());
    }
  }

  /** The value of CYCLE COUNT at which recording begins; at 0 it includes INITIATE. */
  public int firstStep() {
    return firstStep;
  }

  public void firstStep(int step) {
    firstStep = step;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  void before(MachineState state, int cycleCount) {
    if (state == MachineState.INITIATE) {
      count = 0;
      recording = firstStep == 0;
    } else if (state == MachineState.READ_SWITCH && cycleCount == firstStep) {
      recording = true;
    }
  }

  @Override
  public void sample(long nanos, int levels, long outputLevels) {
    if (!recording) {
      return;
    }
    if (count > 0 && times[count - 1] == nanos) {
      count--;
    }
    if (count == DEPTH) {
      recording = false;
    } else if (count == 0 || controls[count - 1] != levels || outputs[count - 1] != outputLevels) {
      times[count] = nanos;
      controls[count] = levels;
      outputs[count++] = outputLevels;
    }
  }

  /** The recording as a value change dump (IEEE 1364), cut after the last change that fits. */
  public String toVcd(int maxBytes) {
    List<String> names = new ArrayList<>(CONTROL_LINES);
    names.addAll(wired.values());
    StringBuilder vcd = new StringBuilder("$timescale 100 ns $end\n$scope module analog $end\n");
    for (int i = 0; i < names.size(); i++) {
      vcd.append("$var wire 1 ")
          .append(identifier(i))
          .append(' ')
          .append(names.get(i))
          .append(" $end\n");
    }
    vcd.append("$upscope $end\n$enddefinitions $end\n");
    String before = "x".repeat(names.size());
    for (int change = 0; change < count; change++) {
      String now = levels(change);
      StringBuilder lines = new StringBuilder("#" + (times[change] - times[0]) / 100 + "\n");
      for (int i = 0; i < now.length(); i++) {
        if (now.charAt(i) != before.charAt(i)) {
          lines.append(now.charAt(i)).append(identifier(i)).append('\n');
        }
      }
      if (vcd.length() + lines.length() > maxBytes) {
        break;
      }
      vcd.append(lines);
      before = now;
    }
    return vcd.toString();
  }

  private String levels(int change) {
    StringBuilder levels = new StringBuilder();
    for (int i = 0; i < CONTROL_LINES.size(); i++) {
      levels.append((controls[change] >> i) & 1);
    }
    wired.keySet().forEach(line -> levels.append((outputs[change] >>> line) & 1));
    return levels.toString();
  }

  /** A printable character for each of at most 72 signals; it begins past # and $. */
  private static char identifier(int signal) {
    return (char) ('%' + signal);
  }
}
