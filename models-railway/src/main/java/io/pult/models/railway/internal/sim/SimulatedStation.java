package io.pult.models.railway.internal.sim;

import io.pult.links.stream.SimulatedLine;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.ReadCv;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Instruction.WriteCv;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Nibble;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A command station of version 3.6. Its public setters are the handset's and the layout's doing.
 */
public final class SimulatedStation {
  /** What the station does, with the broadcast that says so and its bits in the status. */
  public enum State {
    RUNNING(Notice.RESUMED, 0),
    STOPPED(Notice.ALL_STOPPED, 2),
    OFF(Notice.POWER_IS_OFF, 1),
    PROGRAMMING(Notice.SERVICE_MODE, 8);

    private final Notice broadcast;
    private final int status;

    State(Notice broadcast, int status) {
      this.broadcast = broadcast;
      this.status = status;
    }
  }

  /** By custom, feedback modules have the addresses from 65 on. */
  private static final int FIRST_MODULE_GROUP = 64;

  private final SimulatedLine line;
  private final Consumer<Message> announcer;
  private final SimulatedProgrammer programmer;
  private final Map<Integer, SimulatedLoco> locos = new HashMap<>();
  private final Map<Integer, SimulatedAccessory> accessories = new HashMap<>();
  private final Map<Integer, Integer> modules = new HashMap<>();
  private State state = State.RUNNING;

  SimulatedStation(SimulatedLine line, Consumer<Message> announcer) {
    this.line = line;
    this.announcer = announcer;
    programmer = new SimulatedProgrammer(line);
  }

  public State state() {
    return state;
  }

  public SimulatedLoco loco(int address) {
    return locos.computeIfAbsent(address, key -> new SimulatedLoco(this, key));
  }

  /** An accessory, by its number on the wire. */
  public SimulatedAccessory accessory(int number) {
    return accessories.computeIfAbsent(number, key -> new SimulatedAccessory(this, key));
  }

  public SimulatedProgrammer programmer() {
    return programmer;
  }

  public int coilsOn() {
    return (int) accessories.values().stream().filter(SimulatedAccessory::isCoilOn).count();
  }

  public int inputs(int group) {
    return modules.getOrDefault(group, 0);
  }

  /** Sets the eight inputs of a feedback group, which is a module from then on. */
  public void setInputs(int group, int bits) {
    int changed = inputs(group) ^ bits;
    modules.put(group, bits);
    List<Nibble> nibbles =
        IntStream.of(0, 1)
            .filter(half -> (changed >> (4 * half) & 0x0F) != 0)
            .mapToObj(half -> nibble(group, half))
            .toList();
    if (!nibbles.isEmpty()) {
      announce(new Message.Feedback(nibbles));
    }
  }

  /** Stops, switches off or resumes from the handset. */
  public void press(State wanted) {
    enter(wanted).forEach(this::announce);
  }

  void announce(Message message) {
    announcer.accept(message);
  }

  /** Carries an instruction out, and returns what answers it. */
  List<Message> obey(Instruction instruction) {
    if (instruction instanceof Plain plain) {
      return obey(plain);
    } else if (instruction instanceof ReadCv read) {
      programmer.start(read.method(), read.cv(), OptionalInt.empty());
      return enter(State.PROGRAMMING);
    } else if (instruction instanceof WriteCv write) {
      programmer.start(write.method(), write.cv(), OptionalInt.of(write.value()));
      return enter(State.PROGRAMMING);
    } else if (state == State.PROGRAMMING) {
      return List.of(Notice.BUSY);
    } else if (instruction instanceof Instruction.ForLoco command) {
      return List.of(loco(command.loco()).obey(command));
    } else if (instruction instanceof AskFeedback ask) {
      return List.of(report(ask).orElse(Notice.UNSUPPORTED));
    } else if (instruction instanceof Switch coil
        && accessory(coil.accessory()).obey(coil, line.nanos())) {
      // The broadcast of the new position makes the interface drop its acknowledgement.
      return List.of(report(AskFeedback.about(coil.accessory())).orElse(Notice.ACK));
    }
    return List.of(Notice.ACK);
  }

  Optional<Message> report(AskFeedback question) {
    return question.group() < Nibble.GROUPS
        ? Optional.of(new Message.Feedback(List.of(nibble(question.group(), question.nibble()))))
        : Optional.empty();
  }

  private List<Message> obey(Plain plain) {
    return switch (plain) {
      case STOP_ALL -> enter(State.STOPPED);
      case POWER_OFF -> enter(State.OFF);
      case RESUME -> enter(State.RUNNING);
      case ASK_STATUS -> List.of(new Message.Status(state.status));
      case ASK_STATION_VERSION -> List.of(new Message.StationVersion(0x36, OptionalInt.of(0)));
      case ASK_SERVICE_RESULT -> List.of(programmer.result());
      case ASK_INTERFACE_VERSION -> List.of(Notice.UNSUPPORTED);
    };
  }

  /** A stop brings no power back. Every broadcast of the state comes twice. */
  private List<Message> enter(State wanted) {
    state = wanted == State.STOPPED && state == State.OFF ? State.OFF : wanted;
    return List.of(state.broadcast, state.broadcast);
  }

  private Nibble nibble(int group, int half) {
    int first = 4 * group + 2 * half;
    int turnouts = accessory(first).state() | accessory(first + 1).state() << 2;
    return modules.containsKey(group) || (group >= FIRST_MODULE_GROUP && turnouts == 0)
        ? new Nibble(group, half, Nibble.Source.MODULE, inputs(group) >> (4 * half) & 0x0F, false)
        : new Nibble(group, half, Nibble.Source.TURNOUT, turnouts, false);
  }
}
