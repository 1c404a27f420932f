package io.pult.analog.internal.node;

import static io.pult.analog.internal.bus.Control.ACK;
import static io.pult.analog.internal.bus.Control.BEL;
import static io.pult.analog.internal.bus.Control.CAN;
import static io.pult.analog.internal.bus.Control.CR;
import static io.pult.analog.internal.bus.Control.EM;
import static io.pult.analog.internal.bus.Control.ENQ;
import static io.pult.analog.internal.bus.Control.EOT;
import static io.pult.analog.internal.bus.Control.ETB;
import static io.pult.analog.internal.bus.Control.NAK;

import io.pult.analog.internal.bus.Control;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/** A node's communication firmware: its buffers and status bits, and the calls of its handlers. */
public final class Node {
  /** The names of the bits of COMSTA. */
  public static final List<String> COMSTA_BITS =
      List.of(
          "master_request",
          "master_grant",
          "slave",
          "no_slave",
          "enq_pending",
          "turned_to_slave",
          "",
          "if_dsc");

  private static final int MASTER_REQUEST = 0x01;
  private static final int MASTER_GRANT = 0x02;
  private static final int SLAVE = 0x04;

  /** A connection is up and this node is not its slave, so data is none of its business. */
  private static final int NO_SLAVE = 0x08;

  private static final int ENQ_PENDING = 0x10;
  private static final int TURNED_TO_SLAVE = 0x20;
  private static final int IF_DSC = 0x80;

  /** The bits of EVENTS, from bit 0: CR_REQ, EOT_REQ, ENQ_REQ and ETB_REQ. */
  private static final String EVENT_CHARACTERS = "" + CR + EOT + ENQ + ETB;

  private static final int DIAGNOSTIC_BUFFER_SIZE = 16;
  private static final int MAX_DUMPED = 120;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private final SimulatedBus bus;
  private final int address;
  private final int bufferSize;
  private final Application application;
  private final StringBuilder buffer = new StringBuilder();
  private final StringBuilder diagnosticBuffer = new StringBuilder();
  private final Transmitter transmitter;
  private int comsta;
  private int events;
  private boolean overflow;
  private boolean plugged = true;
  private boolean granted;

  /** COMSTA, EVENTS, the count and the buffer at the last EM that broke off something here. */
  private String logout = "000000";

  public Node(SimulatedBus bus, int address, int bufferSize, Application application) {
    this.bus = bus;
    this.address = address;
    this.bufferSize = bufferSize;
    this.application = application;
    transmitter = new Transmitter(bus, this::sent);
    bus.add(this);
  }

  public SimulatedBus bus() {
    return bus;
  }

  public int address() {
    return address;
  }

  public int comsta() {
    return comsta;
  }

  public boolean isPlugged() {
    return plugged;
  }

  /** Pulls or plugs the node's connector. It keeps its master request. */
  public void setPlugged(boolean changed) {
    if (plugged != changed) {
      plugged = changed;
      transmitter.abort();
      endTransfer();
    }
  }

  /** Makes the node fall silent in its next transfer as master, before its last character. */
  public void stallOnce() {
    transmitter.stallOnce();
  }

  public void requestBus() {
    comsta |= MASTER_REQUEST;
  }

  /** As master, selects a slave. */
  public void connect(int slave) {
    send(Control.command(Control.SELECT, slave));
  }

  /** As master, sends characters. */
  public void send(String characters) {
    transmitter.send(characters);
  }

  void receive(char character) {
    if (!plugged) {
      return;
    } else if (character == EM) {
      disconnect();
    } else if (has(IF_DSC)) {
      diagnose(character);
    } else if (character == CAN) {
      takeBuffer();
    } else if (EVENT_CHARACTERS.indexOf(character) >= 0) {
      event(character);
    } else if (!has(NO_SLAVE)) {
      overflow |= buffer.length() == bufferSize;
      if (!overflow) {
        buffer.append(character);
      }
    }
  }

  private void event(char character) {
    events = 1 << EVENT_CHARACTERS.indexOf(character);
    boolean dropped = overflow;
    String block = takeBuffer();
    boolean slave = has(SLAVE);
    if (slave) {
      evaluate(character, block, dropped);
    }
    switch (character) {
      case CR -> {
        if (!slave && !has(NO_SLAVE) && !dropped) {
          command(block);
        }
      }
      case ENQ -> turnAround(slave);
      case ETB -> comsta &= ~(SLAVE | NO_SLAVE | TURNED_TO_SLAVE);
      default -> {
        endTransfer();
        if (slave) {
          transmitter.send(String.valueOf(ACK));
        }
      }
    }
  }

  private void evaluate(char end, String block, boolean dropped) {
    if (dropped) {
      application.overflowAction();
    } else if (block.isEmpty()) {
      return;
    } else if (has(TURNED_TO_SLAVE)) {
      application.turnaroundSlaveAction(block);
    } else {
      switch (end) {
        case ENQ -> application.enqSlaveAction(block);
        case ETB -> application.etbAction(block);
        case EOT -> application.eotAction(block);
        default -> application.slaveAction(block);
      }
    }
  }

  private void turnAround(boolean slave) {
    if (slave) {
      comsta = (comsta & MASTER_REQUEST) | MASTER_GRANT | NO_SLAVE;
      application.enqMasterAction();
    } else if (has(ENQ_PENDING)) {
      // Only now, on hearing its own ENQ: a moment sooner there would have been two slaves.
      comsta = (comsta & MASTER_REQUEST) | SLAVE | TURNED_TO_SLAVE;
    }
  }

  private void command(String block) {
    if (block.startsWith(String.valueOf(BEL))) {
      application.broadcastAction(block.substring(1));
    } else if (Control.isCommand(block, Control.SELECT)) {
      comsta |= block.charAt(1) == address ? SLAVE : NO_SLAVE;
    } else if (block.length() == 2 && block.charAt(1) == address) {
      application.mainLoop();
      char letter = block.charAt(0);
      if (letter == Control.SENSE_AND_RELEASE || letter == Control.SENSE_AND_GRANT) {
        transmitter.send(String.valueOf(has(MASTER_REQUEST) ? ACK : NAK));
      }
      if (has(MASTER_REQUEST) && (letter == Control.SENSE_AND_GRANT || letter == Control.GRANT)) {
        comsta |= MASTER_GRANT;
        granted = true;
        application.masterAction();
      }
    }
  }

  /** With EOT or ENQ a master lets go of the return line. */
  private void sent(char character) {
    if (character == EOT || character == ENQ) {
      comsta = (comsta & ~MASTER_GRANT) | (character == ENQ ? ENQ_PENDING : 0);
      if (granted) {
        granted = false;
        comsta &= ~MASTER_REQUEST;
        application.masterDone();
      }
    }
  }

  private void disconnect() {
    if (!has(IF_DSC) && (has(MASTER_GRANT | SLAVE | ENQ_PENDING) || !buffer.isEmpty())) {
      String kept = buffer.substring(0, Math.min(buffer.length(), MAX_DUMPED));
      String state = new String(new char[] {(char) comsta, (char) events, (char) buffer.length()});
      logout = HEX.formatHex((state + kept).getBytes(StandardCharsets.ISO_8859_1));
    }
    transmitter.abort();
    comsta |= IF_DSC;
    diagnosticBuffer.setLength(0);
  }

  private void diagnose(char character) {
    String block = diagnosticBuffer.toString();
    if (!Control.isReserved(character)) {
      if (block.length() < DIAGNOSTIC_BUFFER_SIZE) {
        diagnosticBuffer.append(character);
      }
      return;
    }
    diagnosticBuffer.setLength(0);
    if (character == EOT) {
      endTransfer();
    } else if (character == CR && !Control.isCommand(block, Control.DUMP)) {
      application.disconnectAction(block);
    } else if (character == CR && block.charAt(1) == address) {
      transmitter.send(HEX.toHexDigits((byte) comsta) + logout + CR);
    }
  }

  private void endTransfer() {
    comsta &= MASTER_REQUEST;
    granted = false;
    takeBuffer();
  }

  private String takeBuffer() {
    String block = buffer.toString();
    buffer.setLength(0);
    overflow = false;
    return block;
  }

  private boolean has(int bits) {
    return (comsta & bits) != 0;
  }
}
