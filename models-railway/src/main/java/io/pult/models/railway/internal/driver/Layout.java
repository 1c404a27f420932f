package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.FunctionGroup;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.ReadCv;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Instruction.WriteCv;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Nibble;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What is known of the layout, from answers and broadcasts. Each part goes by the question that
 * reads it, and a change is announced by that question.
 */
public final class Layout {
  private static final int VERSION_3_6 = 0x36;

  private final Consumer<Instruction> changed;
  private final Map<Integer, LocoState> locos = new TreeMap<>();
  private final Map<AskFeedback, Nibble> nibbles = new HashMap<>();
  private final Map<Integer, Integer> outputs = new HashMap<>();
  private Optional<Track> track = Optional.empty();
  private Optional<Message.StationVersion> stationVersion = Optional.empty();
  private Optional<Message.InterfaceVersion> interfaceVersion = Optional.empty();

  private int feedbackChanges;

  Layout(Consumer<Instruction> changed) {
    this.changed = changed;
  }

  public Optional<Track> track() {
    return track;
  }

  public Optional<Message.StationVersion> stationVersion() {
    return stationVersion.filter(version -> track.isPresent());
  }

  public Optional<Message.InterfaceVersion> interfaceVersion() {
    return interfaceVersion.filter(version -> track.isPresent());
  }

  public LocoState loco(int address) {
    return locos.computeIfAbsent(address, LocoState::new);
  }

  /** The functions that the station is known to have. */
  public int functionMask() {
    return isVersion36().orElse(false) ? FunctionGroup.LOW | FunctionGroup.HIGH : FunctionGroup.LOW;
  }

  /** The output that an accessory stands at. */
  public Optional<Integer> output(int accessory) {
    return Optional.ofNullable(outputs.get(accessory));
  }

  /** The eight inputs of a feedback group. */
  public Optional<Integer> inputs(int group) {
    Nibble low = nibbles.get(new AskFeedback(group, 0));
    Nibble high = nibbles.get(new AskFeedback(group, 1));
    return low == null || high == null
        ? Optional.empty()
        : Optional.of(low.bits() | high.bits() << 4);
  }

  /** Counts the changes of feedback. */
  public int feedbackChanges() {
    return feedbackChanges;
  }

  /** Whether the station has F13 to F28 and CVs above 256. */
  Optional<Boolean> isVersion36() {
    return stationVersion.map(station -> station.version() >= VERSION_3_6);
  }

  Collection<LocoState> locos() {
    return List.copyOf(locos.values());
  }

  boolean knows(AskFeedback question) {
    return nibbles.containsKey(question);
  }

  /** Takes what a message says by itself. */
  void heard(Message message) {
    if (message instanceof Message.Feedback feedback) {
      feedback.nibbles().forEach(this::report);
    } else if (message instanceof Message.LocoTaken lost && locos.containsKey(lost.loco())) {
      LocoState loco = loco(lost.loco());
      loco.taken = true;
      loco.held = false;
      loco.used = true;
      changed.accept(loco.question(Topic.INFO));
    } else if (message instanceof Message.StationVersion version) {
      stationVersion = Optional.of(version);
      changed.accept(Plain.ASK_STATION_VERSION);
    } else if (message instanceof Message.InterfaceVersion version) {
      interfaceVersion = Optional.of(version);
      changed.accept(Plain.ASK_INTERFACE_VERSION);
    } else {
      trackAfter(message).ifPresent(this::setTrack);
    }
  }

  /** Takes what a message says only together with the instruction that it answers. */
  void answered(Instruction instruction, Message answer) {
    if (instruction instanceof Instruction.ForLoco command) {
      LocoState loco = loco(command.loco());
      if (answer instanceof Message.LocoInfo info) {
        loco.read(info);
      } else if (answer instanceof Message.HighFunctions high) {
        loco.setFunctions(FunctionGroup.HIGH, high.functions());
      } else {
        loco.confirm(command);
      }
      changed.accept(loco.question(Topic.INFO));
    } else if (instruction instanceof Switch coil && coil.on() && !isSensed(coil.accessory())) {
      outputs.put(coil.accessory(), coil.output());
      changed.accept(AskFeedback.about(coil.accessory()));
    } else if (instruction instanceof ReadCv || instruction instanceof WriteCv) {
      setTrack(Track.PROGRAMMING);
    }
  }

  /** Drops what a failed command may have changed, or what a question can no longer confirm. */
  void forget(Instruction instruction) {
    if (instruction instanceof AskLoco ask && ask.topic() == Topic.HIGH_FUNCTIONS) {
      loco(ask.loco()).knownFunctions &= FunctionGroup.LOW;
      changed.accept(loco(ask.loco()).question(Topic.INFO));
    } else if (instruction instanceof Instruction.ForLoco command) {
      LocoState loco = loco(command.loco());
      loco.forget();
      loco.unconfirmed |= command instanceof Drive || command instanceof StopLoco;
      changed.accept(loco.question(Topic.INFO));
    } else if (instruction instanceof Switch coil && coil.on()) {
      outputs.remove(coil.accessory());
      changed.accept(AskFeedback.about(coil.accessory()));
    } else if (instruction instanceof AskFeedback question) {
      Nibble last = nibbles.remove(question);
      if (last != null) {
        feedbackChanges++;
        outputs.remove(last.firstAccessory());
        outputs.remove(last.firstAccessory() + 1);
        changed.accept(question);
      }
    } else if (instruction == Plain.ASK_STATUS) {
      track = Optional.empty();
      changed.accept(instruction);
    }
  }

  /** Drops all but the versions: with no contact, anything may have happened. */
  void forgetAll() {
    for (LocoState loco : locos()) {
      loco.setSinceHalt = false;
      forget(loco.question(Topic.INFO));
    }
    List.copyOf(outputs.keySet()).forEach(accessory -> forget(new Switch(accessory, 0, true)));
    List.copyOf(nibbles.keySet()).forEach(this::forget);
    forget(Plain.ASK_STATUS);
  }

  private Optional<Track> trackAfter(Message message) {
    if (message instanceof Message.Status status) {
      // The status does not tell reliably which kind of halt it is; the broadcast did.
      Track halt = track.filter(Track.STOPPED::equals).orElse(Track.OFF);
      return Optional.of(
          status.isProgramming() ? Track.PROGRAMMING : status.isHalted() ? halt : Track.RUNNING);
    } else if (message instanceof Notice notice) {
      return switch (notice) {
        case RESUMED -> Optional.of(Track.RUNNING);
        case ALL_STOPPED -> Optional.of(Track.STOPPED);
        case POWER_IS_OFF -> Optional.of(Track.OFF);
        case SERVICE_MODE -> Optional.of(Track.PROGRAMMING);
        default -> Optional.empty();
      };
    }
    return Optional.empty();
  }

  private void setTrack(Track now) {
    track = Optional.of(now);
    changed.accept(Plain.ASK_STATUS);
  }

  private void report(Nibble nibble) {
    feedbackChanges += nibble.equals(nibbles.put(nibble.question(), nibble)) ? 0 : 1;
    for (int accessory : List.of(nibble.firstAccessory(), nibble.firstAccessory() + 1)) {
      boolean sensed = nibble.source() == Nibble.Source.SENSED_TURNOUT;
      // A station that has never switched a turnout knows less than a command that it confirmed.
      if (sensed || (nibble.source() == Nibble.Source.TURNOUT && !nibble.isUntouched(accessory))) {
        outputs.remove(accessory);
        nibble.output(accessory).ifPresent(output -> outputs.put(accessory, output));
      }
    }
    changed.accept(nibble.question());
  }

  private boolean isSensed(int accessory) {
    Nibble nibble = nibbles.get(AskFeedback.about(accessory));
    return nibble != null && nibble.source() == Nibble.Source.SENSED_TURNOUT;
  }
}
