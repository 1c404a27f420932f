package io.pult.analog.internal.host;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.model.TwoWireModel;
import io.pult.analog.internal.node.Application;
import io.pult.analog.internal.node.Mailbox;
import io.pult.analog.internal.node.Node;
import io.pult.api.TraceEntry;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestTrace;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;

/** A simulated bus with the nodes A and B. Characters are written as in ASCII's own names: [CR]. */
final class Bus implements AutoCloseable {
  private static final Map<String, String> CODES =
      Map.of(
          "\r", "[CR]", "\030", "[CAN]", "\004", "[EOT]", "\005", "[ENQ]", "\027", "[ETB]", "\031",
          "[EM]", "\007", "[BEL]", "\006", "[ACK]", "\025", "[NAK]", "\377", "[FF]");

  final TestController pult;
  final TestDevice a;
  final TestDevice b;
  final TestDevice panelA;
  final TestDevice panelB;
  private final TestTrace trace;

  Bus(BusOptions.Polling polling) {
    pult =
        TestController.setup()
            .link("bus", "sim:two-wire", Options.NONE.with(BusOptions.POLLING, polling))
            .device("A", new TwoWireModel(), 'A')
            .device("B", new TwoWireModel(), 'B', Options.NONE.with(BusOptions.BUFFER, 8))
            .start();
    a = pult.device("A");
    b = pult.device("B");
    panelA = pult.device("A_SIM");
    panelB = pult.device("B_SIM");
    trace = pult.trace();
  }

  static String raw(String shown) {
    for (Map.Entry<String, String> code : CODES.entrySet()) {
      shown = shown.replace(code.getValue(), code.getKey());
    }
    return shown;
  }

  /** The traffic since the last call: "> " begins what the host sent, and "< " what it received. */
  String traffic() {
    StringBuilder shown = new StringBuilder();
    TraceEntry.Kind last = null;
    for (TraceEntry entry : trace.take()) {
      if (entry.kind() == TraceEntry.Kind.OUT || entry.kind() == TraceEntry.Kind.IN) {
        shown.append(
            entry.kind() == last ? "" : entry.kind() == TraceEntry.Kind.OUT ? " > " : " < ");
        last = entry.kind();
        for (byte value : HexFormat.of().parseHex(entry.data().replace(" ", ""))) {
          String character = String.valueOf((char) (value & 0xFF));
          shown.append(CODES.getOrDefault(character, character));
        }
      }
    }
    return shown.toString().strip();
  }

  /** Lets the next round of polls go by. */
  String round() {
    pult.advance(Duration.ofMillis(70));
    return traffic();
  }

  /** Makes A send characters as master, whatever they are, in place of its next message. */
  void scriptA(String characters) {
    Mailbox mailbox = pult.hardware("A_SIM", Mailbox.class);
    mailbox.node().setPlugged(false);
    Node[] node = new Node[1];
    node[0] =
        new Node(
            mailbox.node().bus(),
            'A',
            64,
            new Application() {
              private boolean sent;

              @Override
              public void slaveAction(String block) {}

              @Override
              public void masterAction() {
                node[0].send(sent ? "\004" : raw(characters));
                sent = true;
              }

              @Override
              public void enqMasterAction() {
                node[0].send(raw(characters));
              }
            });
    node[0].requestBus();
  }

  static String text(TestDevice device, String property) {
    return device.read(property).value().asText();
  }

  static long number(TestDevice device, String property) {
    return device.read(property).value().asLong();
  }

  @Override
  public void close() {
    pult.close();
  }
}
