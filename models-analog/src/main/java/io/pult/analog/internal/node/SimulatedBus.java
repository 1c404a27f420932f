package io.pult.analog.internal.node;

import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SimulatedLine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The two lines of a simulated bus. Every node hears the host, and only the host hears a node. */
public final class SimulatedBus {
  private final SimulatedLine line;
  private final Duration characterTime;
  private final List<Node> nodes = new ArrayList<>();
  private int untilLoss;

  public SimulatedBus(SimulatedLine line, LineSettings settings) {
    this.line = line;
    characterTime = Duration.ofNanos(settings.characterNanos());
    line.connect(
        character -> {
          if (arrives()) {
            nodes.forEach(node -> node.receive((char) character));
          }
        });
  }

  public SimulatedLine line() {
    return line;
  }

  /** Loses the n-th character from now, on whichever line it travels; 0 loses none. */
  public void lose(int nth) {
    untilLoss = nth;
  }

  /** The characters up to and with the one that is to be lost. */
  public int untilLoss() {
    return untilLoss;
  }

  void add(Node node) {
    nodes.add(node);
  }

  /** Puts a character on the return line, and goes on when it has left. */
  void transmit(char character, Runnable then) {
    if (arrives()) {
      line.send((byte) character);
    }
    line.after(characterTime, then);
  }

  private boolean arrives() {
    return untilLoss == 0 || --untilLoss > 0;
  }
}
