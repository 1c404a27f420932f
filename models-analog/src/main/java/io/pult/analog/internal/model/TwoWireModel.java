package io.pult.analog.internal.model;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.node.Mailbox;
import io.pult.analog.internal.node.SimulatedBus;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.Severity;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Fault;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Request;
import io.pult.api.model.Table;
import io.pult.api.model.Task;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** Any node of a two-wire bus: blocks to it and from it, as text or as bytes in hex. */
public final class TwoWireModel implements DeviceModel<TwoWire> {
  private static final int MAX_REQUEST = 32;
  private static final int MAX_BYTES = Control.MAX_BLOCK / 2;
  private static final int MAX_REPLY = 4096;
  private static final int INBOX_SIZE = 4096;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  /** A parameter that is left out reads as its minimum, which no byte has. */
  private static final Field REQUEST = Field.of("request", -1, 0xFF).times(MAX_REQUEST).orLeftOut();

  private static final Property<String> TEXT_OUT =
      block("TEXT").describe("Writes a block of characters");
  private static final Property<String> TEXT_IN =
      Property.text("TEXT", 2 * MAX_REPLY)
          .params(REQUEST)
          .describe(
              "Reads by turnaround; the parameters are the codes of the request's characters");
  private static final Property<int[]> BLOCK_OUT =
      Property.bitSet8s("BLOCK", MAX_BYTES)
          .atLeast(1)
          .describe("Writes bytes, each as two hex digits");
  private static final Property<int[]> BLOCK_IN =
      Property.bitSet8s("BLOCK", MAX_REPLY / 2)
          .upTo()
          .params(REQUEST)
          .describe("Reads bytes by turnaround; the parameters are the request; both go as hex");
  private static final Property<String> BROADCAST =
      block("BROADCAST").describe("Sends a block to every node of the bus");
  private static final Property<String> ANSWER =
      block("ANSWER").describe("The block that the node gets when it reads from the host");
  private static final Property<String> MESSAGE =
      block("MESSAGE").describe("The last block that the node sent to the host");
  private static final Property<Integer> MESSAGECOUNT =
      Property.integer32("MESSAGECOUNT").describe("How many blocks the node has sent to the host");
  private static final Property<int[]> MESSAGES =
      Property.bitSet8s("MESSAGES", INBOX_SIZE)
          .consuming()
          .describe(
              "The characters of the blocks not yet read, each block ended by CR; reading takes them");
  private static final Property<int[]> INBOX = Property.bitSet8s("INBOX", INBOX_SIZE).upTo();
  private static final Property<int[]> DUMP =
      Property.bitSet8s("DUMP", MAX_BYTES)
          .upTo()
          .describe("Disconnects the bus with EM and reads the node's diagnostic dump");

  private static final Fault BUS_FAULT = new Fault(1, Severity.WARNING, "bus fault");
  private static final Fault INBOX_FULL = new Fault(2, Severity.WARNING, "MESSAGES is full");

  @Override
  public void define(Model<TwoWire> model) {
    model.name("TWOWIRE");
    model.number(21);
    model.describe("One node of a two-wire bus");
    model.options(BusOptions.BUFFER);
    model.validate(Control::checkAddress);
    model.command(TEXT_OUT, (device, text) -> device.link().write(text));
    model.query(
        TEXT_IN,
        device -> device.link().read(new String(request(device), StandardCharsets.ISO_8859_1)));
    model.command(BLOCK_OUT, (device, bytes) -> device.link().write(HEX.formatHex(toBytes(bytes))));
    model.query(BLOCK_IN, device -> fromHex(device.link().read(HEX.formatHex(request(device)))));
    model.command(BROADCAST, (device, text) -> device.link().broadcast(text));
    model.setting(ANSWER, (device, text) -> device.link().answerWith(text));
    model.query(DUMP, device -> fromHex(device.link().dump()));
    model.reading(MESSAGE);
    model.reading(MESSAGECOUNT);
    model.store(INBOX);
    model.read(MESSAGES, TwoWireModel::takeMessages);
    model.onWarmStart(TwoWireModel::start);
    model.onInterrupt(TwoWire.NEWS, Task.named("news").evenOffline(), TwoWireModel::news);
    model.simulator(
        SimulatedBus.class,
        (bus, device) ->
            new Mailbox(bus, device.address().orElseThrow(), device.option(BusOptions.BUFFER)),
        new MailboxPanel());
  }

  /** A block as text; a character beyond ASCII takes two bytes in the table. */
  static Property<String> block(String name) {
    return Property.text(name, 2 * Control.MAX_BLOCK);
  }

  private static void start(Device<TwoWire> device) throws IOException {
    device.link().answerWith(device.get(ANSWER));
    device.set(ANSWER, device.get(ANSWER));
    device.set(MESSAGE, device.get(MESSAGE));
    device.set(MESSAGECOUNT, device.get(MESSAGECOUNT));
    if (!device.link().probe()) {
      device.offline("the node does not answer polls");
    }
  }

  private static void news(Device<TwoWire> device) {
    TwoWire.News news = device.link().takeNews();
    news.faults().forEach(fault -> device.note(BUS_FAULT, fault));
    news.messages().forEach(message -> device.atomically(() -> keep(device, message)));
    if (!news.messages().isEmpty()) {
      device.interrupt();
    }
    if (device.link().answersPolls()) {
      device.online();
    } else {
      device.offline("the node does not answer polls");
    }
  }

  private static void keep(Table table, String message) {
    table.set(MESSAGE, message);
    table.set(MESSAGECOUNT, table.get(MESSAGECOUNT) + 1);
    int[] inbox =
        IntStream.concat(Arrays.stream(table.get(INBOX)), (message + Control.CR).chars()).toArray();
    if (inbox.length <= INBOX_SIZE) {
      table.set(INBOX, inbox);
    } else {
      table.raise(INBOX_FULL, "it lacks the newest blocks; MESSAGECOUNT still counts them");
    }
  }

  private static int[] takeMessages(Request request) {
    int[] characters = request.get(INBOX);
    request.set(INBOX, new int[0]);
    request.clear(INBOX_FULL);
    return characters;
  }

  private static byte[] request(Request request) {
    return toBytes(
        IntStream.range(0, MAX_REQUEST)
            .map(request::param)
            .takeWhile(value -> value >= 0)
            .toArray());
  }

  private static byte[] toBytes(int[] values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  private static int[] fromHex(String block) {
    if (block.length() % 2 != 0 || !block.chars().allMatch(HexFormat::isHexDigit)) {
      throw ErrorCode.HARDWARE.because(
          "the node sent "
              + Names.quote(Control.show(block))
              + ", which is not pairs of hex digits");
    }
    return IntStream.range(0, block.length() / 2)
        .map(i -> HexFormat.fromHexDigits(block, 2 * i, 2 * i + 2))
        .toArray();
  }
}
