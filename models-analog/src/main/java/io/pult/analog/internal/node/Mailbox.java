package io.pult.analog.internal.node;

import io.pult.analog.internal.bus.Control;
import io.pult.api.ErrorCode;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A plain node. It keeps the last block that was written to it, and gives it back to a read without
 * a request; a read with a request gets the request back. It sends what its panel tells it to.
 */
public final class Mailbox implements Application {
  private static final int MAX_WAITING = 16;

  private record Message(int slave, String block, boolean asks) {}

  private final Node node;
  private final Deque<Message> outbox = new ArrayDeque<>();
  private String received = "";
  private String broadcast = "";
  private @Nullable String request;
  private int blocks;

  public Mailbox(SimulatedBus bus, int address, int bufferSize) {
    node = new Node(bus, address, bufferSize, this);
  }

  public Node node() {
    return node;
  }

  public String received() {
    return received;
  }

  public String broadcast() {
    return broadcast;
  }

  /** How many blocks it has kept. */
  public int blocks() {
    return blocks;
  }

  /**
   * Sends a block as master.
   *
   * @param asks whether it then turns the roles round, to get a reply
   */
  public void post(int slave, String block, boolean asks) {
    Control.checkBlock(block, Control.MAX_BLOCK);
    if (outbox.size() == MAX_WAITING) {
      throw ErrorCode.OVERLOADED.because(MAX_WAITING + " blocks wait for the bus already");
    }
    outbox.add(new Message(slave, block, asks));
  }

  @Override
  public void mainLoop() {
    if (!outbox.isEmpty()) {
      node.requestBus();
    }
  }

  @Override
  public void slaveAction(String block) {
    received = block;
    blocks++;
  }

  @Override
  public void enqSlaveAction(String block) {
    request = block;
  }

  @Override
  public void enqMasterAction() {
    node.send((request != null ? request : received) + Control.CR + Control.EOT);
    request = null;
  }

  @Override
  public void masterAction() {
    Message message = outbox.element();
    node.connect(message.slave());
    node.send(
        message.block() + (message.asks() ? "" + Control.ENQ : "" + Control.CR + Control.EOT));
  }

  @Override
  public void masterDone() {
    outbox.remove();
  }

  @Override
  public void broadcastAction(String block) {
    broadcast = block;
  }
}
