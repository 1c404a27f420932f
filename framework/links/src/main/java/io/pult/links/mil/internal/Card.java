package io.pult.links.mil.internal;

import io.pult.api.ErrorCode;
import io.pult.links.mil.MilLink;
import java.io.IOException;

/** One address on a bus. Refuses what the bus would silently cut or misread. */
record Card(MilBus bus, int address) implements MilLink {
  private static final int READ = 0x80;
  private static final int READ_STATUS = 0xC0;

  Card {
    if (address < 0 || address > 0xFF) {
      throw new IllegalArgumentException("a card's address is 0 to 255, not " + address);
    }
  }

  @Override
  public void write(int code, int data) throws IOException {
    if (data < Short.MIN_VALUE || data > 0xFFFF) {
      throw new IllegalArgumentException(data + " does not fit the 16 bits of a MIL word");
    }
    bus.write(command("write", code, 0), data & 0xFFFF);
  }

  @Override
  public void function(int code) throws IOException {
    bus.function(command("function", code, 0));
  }

  @Override
  public int read(int code) throws IOException {
    return bus.read(command("read", code, READ))
        .orElseThrow(
            () ->
                ErrorCode.TIMEOUT.because(
                    String.format(
                        "MIL card 0x%02X gave no valid answer to code 0x%02X", address, code)));
  }

  @Override
  public void confirm() throws IOException {
    read(READ_STATUS);
  }

  @Override
  public boolean answers() throws IOException {
    return bus.read(command("read", READ_STATUS, READ)).isPresent();
  }

  @Override
  public MilLink card(int other) {
    return new Card(bus, other);
  }

  private int command(String kind, int code, int first) {
    if (code < first || code > first + 0x7F) {
      throw new IllegalArgumentException(
          String.format(
              "a MIL %s has a code from 0x%02X to 0x%02X, not 0x%02X",
              kind, first, first + 0x7F, code));
    }
    return code << 8 | address;
  }
}
