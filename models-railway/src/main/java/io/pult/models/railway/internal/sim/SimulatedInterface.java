package io.pult.models.railway.internal.sim;

import io.pult.links.stream.SimulatedLine;
import io.pult.models.railway.internal.codec.Frame;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Instructions;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An LI101F at the far end of a simulated line. To a host that puts FF FE before its commands it
 * answers as LI-USB and LI-USB-Ethernet do.
 */
public final class SimulatedInterface {
  private static final Duration HOST_TIMEOUT = Duration.ofMillis(250);

  private final SimulatedLine line;
  private final SimulatedStation station;
  private final Mischief mischief = new Mischief();
  private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
  private Duration latency = Duration.ofMillis(4);
  private int length;
  private int prefixBytes;
  private long frames;
  private long announcements;
  private boolean prefixed;
  private boolean slot = true;
  private boolean unplugInFrame;
  private int busAddress = 1;

  public SimulatedInterface(SimulatedLine line) {
    this.line = line;
    station = new SimulatedStation(line, this::announce);
    line.connect(this::receive);
  }

  public SimulatedLine line() {
    return line;
  }

  public SimulatedStation station() {
    return station;
  }

  public Mischief mischief() {
    return mischief;
  }

  /** How long a command waits for the interface's slot on the bus. */
  public Duration latency() {
    return latency;
  }

  public void setLatency(Duration changed) {
    latency = changed;
  }

  public boolean hasSlot() {
    return slot;
  }

  /** Takes the slot away, which also drops the LI101F's CTS, or gives it back. */
  public void setSlot(boolean present) {
    if (slot != present) {
      slot = present;
      line.setClearToSend(present || prefixed);
      send(
          !present ? Notice.SLOT_LOST : prefixed ? Notice.SLOT_BACK : Notice.ACK, Frame.UNPROMPTED);
    }
  }

  /** Pulls the adapter after the first byte of the next frame from the host. */
  public void unplugInNextFrame() {
    unplugInFrame = true;
  }

  private void receive(int value) {
    if (frame.size() == 0 && prefixBytes == 0) {
      long number = ++frames;
      line.after(HOST_TIMEOUT, () -> expire(number));
    }
    if (frame.size() == 0
        && prefixBytes < 2
        && value == (prefixBytes == 0 ? Frame.PREFIX : Frame.PROMPTED)) {
      prefixBytes++;
      return;
    }
    length = frame.size() == 0 ? Frame.length(value) : length;
    frame.write(value);
    if (unplugInFrame) {
      unplugInFrame = false;
      line.setPlugged(false);
    } else if (frame.size() == length) {
      prefixed = prefixBytes == 2;
      byte[] bytes = mischief.carry(frame.toByteArray());
      forgetFrame();
      if (bytes.length > 0 && mischief.answers() != Mischief.Answers.DEAF) {
        take(bytes);
      }
    }
  }

  private void expire(long number) {
    if (number == frames && (frame.size() > 0 || prefixBytes > 0)) {
      forgetFrame();
      answer(Notice.HOST_ERROR);
    }
  }

  private void forgetFrame() {
    frame.reset();
    prefixBytes = 0;
  }

  private void take(byte[] bytes) {
    Optional<Frame> checked = Frame.parse(bytes);
    Optional<Instruction> instruction = checked.flatMap(Instructions::decode);
    Optional<Message> own = instruction.flatMap(this::ownAnswer);
    if (own.isPresent()) {
      answer(own.get());
    } else if (!slot) {
      answer(prefixed ? Notice.NO_SLOT : Notice.SLOT_LOST);
    } else {
      long before = announcements;
      Message refusal = checked.isPresent() ? Notice.UNSUPPORTED : Notice.TRANSFER_ERROR;
      line.after(
          latency,
          () ->
              instruction.map(this::pass).orElse(List.of(refusal)).stream()
                  // The LI101F drops its acknowledgement when a broadcast comes while it waits.
                  .filter(message -> message != Notice.ACK || prefixed || announcements == before)
                  .forEach(this::answer));
    }
  }

  private Optional<Message> ownAnswer(Instruction instruction) {
    if (instruction instanceof Instruction.SetBusAddress set) {
      busAddress = set.address() == 0 ? busAddress : set.address();
      return Optional.of(new Message.BusAddress(busAddress));
    } else if (instruction instanceof Instruction.SetBaud set) {
      return Optional.of(new Message.Baud(set.baud()));
    }
    return instruction == Plain.ASK_INTERFACE_VERSION
        ? Optional.of(new Message.InterfaceVersion(0x10, 0x01))
        : Optional.empty();
  }

  /** Passes an instruction to the station, unless a fault comes between. */
  private List<Message> pass(Instruction instruction) {
    Mischief.Answers mode = mischief.answers();
    boolean isHalt = instruction == Plain.STOP_ALL || instruction == Plain.POWER_OFF;
    if (mischief.strikes(Mischief.Chance.BUSY) || (mode == Mischief.Answers.BUSY && !isHalt)) {
      return List.of(Notice.BUSY);
    } else if (mode == Mischief.Answers.TRANSFER_ERROR && instruction instanceof Drive) {
      return List.of(Notice.TRANSFER_ERROR);
    }
    List<Message> answers = station.obey(instruction);
    if (mode == Mischief.Answers.SURPLUS_ACK && (isHalt || instruction == Plain.RESUME)) {
      return Stream.concat(answers.stream(), Stream.of(Notice.ACK)).toList();
    } else if (instruction instanceof Switch coil && mode == Mischief.Answers.FEEDBACK_ONLY) {
      return station.report(AskFeedback.about(coil.accessory())).stream().toList();
    }
    return instruction instanceof Switch coil && coil.on() && mode == Mischief.Answers.COIL_SILENT
        ? List.of()
        : answers;
  }

  private void answer(Message message) {
    if (mischief.answers() != Mischief.Answers.SILENT) {
      send(message, Frame.PROMPTED);
    }
  }

  private void announce(Message message) {
    announcements++;
    send(message, Frame.UNPROMPTED);
  }

  private void send(Message message, int mark) {
    line.send(mischief.carry(prefixed ? message.frame().prefixed(mark) : message.frame().bytes()));
  }
}
