package io.pult.analog;

import java.io.IOException;
import java.util.List;

/**
 * One node of a two-wire bus, as the host controller reaches it. Only for the link's thread.
 *
 * <p>A block is a string of the characters 00 to FF, without the nine reserved ones. A transfer
 * that goes wrong throws {@link PultException}: BAD_DATA for a block that cannot be sent, TIMEOUT
 * for silence, HARDWARE for a wrong answer. The bus is then in order again. Nothing is repeated,
 * since only the model knows what may be done twice.
 */
public interface TwoWire {
  /** The interrupt line for news: a message, a cut-off, or a change of {@link #answersPolls}. */
  String NEWS = "news";

  /**
   * What has happened since the model last asked.
   *
   * @param messages the blocks that the node sent to the host, oldest first
   * @param faults what went wrong while the node was master
   */
  record News(List<String> messages, List<String> faults) {
    public News {
      messages = List.copyOf(messages);
      faults = List.copyOf(faults);
    }
  }

  /** Sends a block, and waits until the node confirms the end of the transfer. */
  void write(String block) throws IOException;

  /** Sends a request, turns the roles round, and returns what the node sends back. */
  String read(String request) throws IOException;

  /** Sends a block to every node of the bus. Nobody confirms it. */
  void broadcast(String block) throws IOException;

  /** Disconnects the bus with EM and returns the node's diagnostic block. */
  String dump() throws IOException;

  /**
   * Puts the bus in order after a reply that the model found damaged, so that no rest of it answers
   * the next read.
   */
  void resynchronise() throws IOException;

  /** Polls the node now, without granting it the bus, and tells whether it answered. */
  boolean probe() throws IOException;

  /** Whether the node answers the host's cyclic polls. */
  boolean answersPolls();

  /** Sets the block that the node gets when it reads from the host by turnaround. */
  void answerWith(String block);

  News takeNews();
}
