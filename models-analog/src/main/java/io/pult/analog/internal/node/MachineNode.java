package io.pult.analog.internal.node;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.machine.Machine;
import io.pult.analog.internal.machine.OperatorPort;
import io.pult.analog.internal.operator.Frame;
import io.pult.analog.internal.patch.Patch;
import java.util.concurrent.TimeUnit;

/** The analog computer as a node of the bus. Its time is made to follow the line's. */
public final class MachineNode implements Application {
  /** The most that is computed at one look, which bounds the hold on the link's thread. */
  private static final long MAX_CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  private final Node node;
  private final OperatorPort port;
  private long lastLook;
  private String command = "";
  private boolean overflow;

  public MachineNode(SimulatedBus bus, int address, Patch patch) {
    node = new Node(bus, address, BusOptions.BUFFER.fallback().orElseThrow(), this);
    port = new OperatorPort(patch);
    lastLook = bus.line().nanos();
  }

  public Node node() {
    return node;
  }

  public OperatorPort port() {
    return port;
  }

  /** The machine as it is now. */
  public Machine machine() {
    node.bus().line().catchUp();
    long now = node.bus().line().nanos();
    port.machine().advance(Math.max(0, Math.min(now - lastLook, MAX_CATCH_UP_NANOS)));
    lastLook = Math.max(lastLook, now);
    return port.machine();
  }

  @Override
  public void mainLoop() {
    if (machine().takeCall()) {
      node.requestBus();
    }
  }

  @Override
  public void masterAction() {
    node.connect(Control.HOST);
    node.send(Frame.ATTENTION + Control.CR + Control.EOT);
  }

  /** A command is carried out only at the turnaround, when its reply can be sent. */
  @Override
  public void slaveAction(String block) {
    command = block;
    overflow = false;
  }

  @Override
  public void overflowAction() {
    overflow = true;
  }

  @Override
  public void enqMasterAction() {
    machine();
    node.send((overflow ? port.overflow() : port.execute(command)) + Control.EOT);
    command = "";
    overflow = false;
  }
}
