package io.pult.analog.internal.node;

/**
 * The event handlers of a node's program. Those that take a block are called only if there is one.
 */
public interface Application {
  /** The main loop's own work. It runs before a poll is answered, and may request the bus. */
  default void mainLoop() {}

  /** As slave, a block that ended with CR. */
  void slaveAction(String block);

  /** As slave, a block that ended with ENQ; the node is master by now. */
  default void enqSlaveAction(String block) {
    slaveAction(block);
  }

  /** As slave, a block that ended with ETB. */
  default void etbAction(String block) {
    slaveAction(block);
  }

  /** As slave, a block that ended with EOT. */
  default void eotAction(String block) {
    slaveAction(block);
  }

  /** As slave after its own turnaround, the data that it asked for. */
  default void turnaroundSlaveAction(String block) {
    slaveAction(block);
  }

  /** As slave, a block that did not fit the buffer and was dropped. */
  default void overflowAction() {}

  /** The bus has been granted: send, and end with EOT or ENQ. */
  void masterAction();

  /** The node is master by turnaround: send the reply, and end with EOT or ENQ. */
  void enqMasterAction();

  /** All that {@link #masterAction} sent has left. After a cut-off this is not called. */
  default void masterDone() {}

  default void broadcastAction(String block) {}

  /** A block in the diagnostic buffer, other than the dump command that every node knows. */
  default void disconnectAction(String block) {}
}
