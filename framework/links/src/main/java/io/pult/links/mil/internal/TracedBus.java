package io.pult.links.mil.internal;

import io.pult.api.TraceEntry;
import io.pult.api.link.Tracer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Reports a bus's traffic. OUT is the command word, followed for a write by the data word. IN is
 * the answer word, no bytes for a missing answer, or one byte of raised interrupt lines.
 */
record TracedBus(MilBus bus, Tracer tracer) implements MilBus {
  static List<String> names(int lines) {
    return IntStream.range(0, LINES.size())
        .filter(bit -> (lines >> bit & 1) != 0)
        .mapToObj(LINES::get)
        .toList();
  }

  @Override
  public void open() throws IOException {
    bus.open();
  }

  @Override
  public void close() {
    bus.close();
  }

  @Override
  public void write(int command, int data) throws IOException {
    if (tracer.isOn()) {
      tracer.record(
          TraceEntry.Kind.OUT,
          ByteBuffer.allocate(4).putInt(command << 16 | data).array(),
          describe("write", command) + String.format(" data %04X", data));
    }
    bus.write(command, data);
  }

  @Override
  public void function(int command) throws IOException {
    sent("function", command);
    bus.function(command);
  }

  @Override
  public OptionalInt read(int command) throws IOException {
    sent("read", command);
    OptionalInt answer = bus.read(command);
    if (tracer.isOn()) {
      if (answer.isPresent()) {
        int data = answer.getAsInt();
        tracer.record(TraceEntry.Kind.IN, word(data), String.format("data %04X", data));
      } else {
        tracer.record(TraceEntry.Kind.IN, new byte[0], "no answer");
      }
    }
    return answer;
  }

  @Override
  public int lines() throws IOException {
    int lines = bus.lines();
    if (lines != 0 && tracer.isOn()) {
      tracer.record(
          TraceEntry.Kind.IN,
          new byte[] {(byte) lines},
          "interrupt " + String.join(" ", names(lines)));
    }
    return lines;
  }

  private void sent(String kind, int command) {
    if (tracer.isOn()) {
      tracer.record(TraceEntry.Kind.OUT, word(command), describe(kind, command));
    }
  }

  private static String describe(String kind, int command) {
    return String.format("card %02X %s %02X", command & 0xFF, kind, command >> 8);
  }

  private static byte[] word(int word) {
    return new byte[] {(byte) (word >> 8), (byte) word};
  }
}
