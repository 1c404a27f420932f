package io.pult.analog.internal.machine;

import io.pult.analog.internal.operator.MachineState;
import io.pult.analog.internal.operator.Status;
import io.pult.analog.internal.operator.Switch;
import io.pult.analog.internal.patch.PatchFile;
import io.pult.api.config.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Machines for tests, from the text of a patch. */
final class Machines {
  private Machines() {}

  static Machine ready(String patch) {
    Machine machine = new Machine(PatchFile.read(YamlNode.parse("patch.yaml", patch)));
    machine.logIn(MachineState.READY);
    return machine;
  }

  /** Lets the loop make some turns, and returns the state after each. */
  static List<Integer> states(Machine machine, int turns) {
    List<Integer> states = new ArrayList<>();
    for (int i = 0; i < turns; i++) {
      machine.turn();
      states.add(machine.status().state().code());
    }
    return states;
  }

  /** Runs until the machine calls its operator. */
  static Status run(Machine machine) {
    machine.commandUnit.position = Switch.RUN;
    machine.advance(TimeUnit.SECONDS.toNanos(3));
    return machine.status();
  }

  /** The command code at each leading edge of STROBE from now on. */
  static List<Integer> commands(Machine machine) {
    List<Integer> commands = new ArrayList<>();
    AtomicBoolean high = new AtomicBoolean();
    machine.lines.watch(
        (nanos, levels, outputs) -> {
          boolean strobe = (levels & Backplane.STROBE) != 0;
          if (!high.getAndSet(strobe) && strobe) {
            commands.add(levels & Backplane.COMMAND);
          }
        });
    return commands;
  }
}
