package io.pult.analog.internal.host;

import static io.pult.analog.internal.bus.Control.ACK;
import static io.pult.analog.internal.bus.Control.BEL;
import static io.pult.analog.internal.bus.Control.CAN;
import static io.pult.analog.internal.bus.Control.CR;
import static io.pult.analog.internal.bus.Control.EM;
import static io.pult.analog.internal.bus.Control.ENQ;
import static io.pult.analog.internal.bus.Control.EOT;
import static io.pult.analog.internal.bus.Control.ETB;
import static io.pult.analog.internal.bus.Control.HOST;
import static io.pult.analog.internal.bus.Control.NAK;

import io.pult.analog.internal.bus.Control;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The host controller's transfers. One that goes wrong puts the bus in order before it throws. */
final class Host {
  /** What the host knows of its nodes, and does for them as their slave. */
  interface Nodes {
    int bufferSize(int address);

    void deliver(int sender, String block);

    /** The block for a node that has turned the roles round; it may be empty. */
    String answer(int address);

    void cutOff(int master, String cause);
  }

  @FunctionalInterface
  private interface Transfer<T> {
    T run() throws IOException;
  }

  private static final int NOBODY = 0;
  private static final String RECONNECT = "" + CAN + EOT;

  /** The most characters of one tenure, however fast the line is. */
  private static final int MAX_TENURE_CHARACTERS = 4096;

  private final Lines lines;
  private final Nodes nodes;
  private final long tenure;

  Host(Lines lines, Nodes nodes, Duration tenure) {
    this.lines = lines;
    this.nodes = nodes;
    this.tenure = tenure.toNanos();
  }

  /**
   * Ends whatever is going on. EM silences a master and keeps a half-received block from being
   * evaluated, CAN empties the buffers, and EOT makes every node listen for commands again.
   */
  void disconnect() throws IOException {
    lines.send(EM + RECONNECT);
  }

  /** Disconnects, and waits until nothing more of the broken transfer comes. */
  void resynchronise() throws IOException {
    disconnect();
    lines.awaitQuiet();
  }

  /** Asks with r whether a node has a master request. */
  boolean sense(int address) throws IOException {
    return transfer(address, () -> ackOrNak(ask(Control.SENSE_AND_RELEASE, address))).isOnly(ACK);
  }

  /** Asks with g, and serves the node if it has become master. */
  void senseAndGrant(int address) throws IOException {
    Block answer =
        transfer(
            address,
            () -> {
              Block block = ask(Control.SENSE_AND_GRANT, address);
              return block.isSelection() ? block : ackOrNak(block);
            });
    if (answer.isSelection()) {
      // The ACK was lost, but only a master selects a slave.
      serveMaster(address, answer);
    } else if (answer.isOnly(ACK)) {
      serveMaster(address, null);
    }
  }

  /** Makes a node that has a request master, with m, and serves it. */
  void grant(int address) throws IOException {
    clearLine();
    lines.send(Control.command(Control.GRANT, address));
    serveMaster(address, null);
  }

  void write(int address, String block) throws IOException {
    transfer(
        address,
        () -> {
          lines.send(Control.command(Control.SELECT, address) + block + CR + EOT);
          return confirmation();
        });
  }

  String read(int address, String request) throws IOException {
    return transfer(
        address,
        () -> {
          lines.send(Control.command(Control.SELECT, address) + request + ENQ);
          StringBuilder reply = new StringBuilder();
          new Tenure(address, reply).serve(null);
          return reply.toString();
        });
  }

  void broadcast(String block) throws IOException {
    // Nobody answers, so should the CR be lost, the CAN keeps the next poll out of the block.
    lines.send(BEL + block + CR + CAN);
  }

  String dump(int address) throws IOException {
    return transfer(
        address,
        () -> {
          lines.send(EM + Control.command(Control.DUMP, address));
          Block dump = lines.receive("the dump", lines.sent() + tenure);
          if (dump.end() != CR) {
            throw unexpected(dump, "a dump that ends with CR");
          }
          lines.send(RECONNECT);
          return dump.text();
        });
  }

  private Block ask(char letter, int address) throws IOException {
    lines.send(Control.command(letter, address));
    return lines.receive("the answer to a poll", lines.sent() + lines.timeout());
  }

  private static Block ackOrNak(Block answer) {
    if (!answer.isOnly(ACK) && !answer.isOnly(NAK)) {
      throw unexpected(answer, "ACK or NAK");
    }
    return answer;
  }

  private Block confirmation() throws IOException {
    Block answer = lines.receive("the slave's ACK to EOT", lines.sent() + lines.timeout());
    if (!answer.isOnly(ACK)) {
      throw unexpected(answer, "the slave's ACK to EOT");
    }
    return answer;
  }

  private void serveMaster(int address, @Nullable Block first) throws IOException {
    try {
      new Tenure(address, null).serve(first);
    } catch (PultException e) {
      recover(address, e);
      nodes.cutOff(address, e.getMessage());
    }
  }

  private <T> T transfer(int address, Transfer<T> transfer) throws IOException {
    clearLine();
    try {
      return transfer.run();
    } catch (PultException e) {
      throw new PultException(e.code(), recover(address, e), e);
    }
  }

  /** Characters that nobody asked for may be the start of a late answer, whose rest is to come. */
  private void clearLine() throws IOException {
    if (lines.dropInput()) {
      resynchronise();
    }
  }

  private String recover(int address, PultException cause) throws IOException {
    String message = "node 0x%02X: %s".formatted(address, cause.getMessage());
    lines.note(message);
    resynchronise();
    return message;
  }

  private static PultException unexpected(Block block, String expected) {
    return ErrorCode.HARDWARE.because(block + " came in place of " + expected);
  }

  /** The time for which nodes are master: the host relays, or is their slave. */
  private final class Tenure {
    private final long limit = lines.sent() + tenure;
    private int master;
    private int slave;

    /** Takes the blocks for the host while they are the reply to its read. */
    private @Nullable StringBuilder reply;

    Tenure(int master, @Nullable StringBuilder reply) {
      this.master = master;
      this.reply = reply;
      slave = reply == null ? NOBODY : HOST;
    }

    void serve(@Nullable Block first) throws IOException {
      Block block = first != null ? first : next();
      for (int characters = 0; goesOnAfter(block); block = next()) {
        characters += block.text().length() + 1;
        if (characters > MAX_TENURE_CHARACTERS) {
          throw ErrorCode.HARDWARE.because(
              "it sent more than " + MAX_TENURE_CHARACTERS + " characters as master");
        }
      }
    }

    private Block next() throws IOException {
      return lines.receive(reply != null ? "the reply" : "the master's next character", limit);
    }

    private boolean goesOnAfter(Block block) throws IOException {
      switch (block.end()) {
        case CAN -> {
          lines.send(String.valueOf(CAN));
          return true;
        }
        case CR, ENQ, ETB, EOT -> {}
        default -> throw unexpected(block, "a master's block");
      }
      if (slave == NOBODY) {
        return select(block);
      }
      return slave == HOST ? take(block) : relay(block);
    }

    private boolean select(Block block) throws IOException {
      String text = block.text();
      if (block.isOnly(EOT)) {
        lines.send(block.characters());
        return false;
      } else if (!block.isSelection() || text.charAt(1) == NOBODY || text.charAt(1) == master) {
        throw unexpected(block, "the selection of a slave");
      }
      slave = text.charAt(1);
      lines.send(block.characters());
      return true;
    }

    private boolean relay(Block block) throws IOException {
      if (block.text().length() > nodes.bufferSize(slave)) {
        throw ErrorCode.HARDWARE.because(
            "its block of %d characters does not fit the buffer of node 0x%02X"
                .formatted(block.text().length(), slave));
      }
      lines.send(block.characters());
      switch (block.end()) {
        case ENQ -> {
          int former = master;
          master = slave;
          slave = former;
        }
        case ETB -> slave = NOBODY;
        case EOT -> confirmation();
        default -> {}
      }
      return block.end() != EOT;
    }

    /** Data for the host stays off the send line, but the nodes must see every change of roles. */
    private boolean take(Block block) throws IOException {
      if (reply != null) {
        reply.append(block.text());
      } else if (!block.text().isEmpty()) {
        nodes.deliver(master, block.text());
      }
      switch (block.end()) {
        case ENQ -> {
          String answer = reply != null ? "" : nodes.answer(master);
          lines.send(ENQ + (answer.isEmpty() ? "" : answer + CR) + EOT);
          confirmation();
        }
        case ETB -> {
          lines.send(String.valueOf(ETB));
          slave = NOBODY;
          reply = null;
        }
        case EOT -> lines.send(String.valueOf(EOT));
        default -> {}
      }
      return block.end() == CR || block.end() == ETB;
    }
  }
}
