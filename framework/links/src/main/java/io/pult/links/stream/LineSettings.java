package io.pult.links.stream;

import io.pult.api.config.Option;
import io.pult.api.config.Options;
import java.util.List;

/** How a serial line is set up. A link type names its defaults, and the configuration overrides. */
public record LineSettings(
    int baud, int dataBits, Parity parity, int stopBits, FlowControl flowControl) {
  /** What follows the data bits. */
  public enum Parity {
    NONE,
    ODD,
    EVEN,
    MARK,
    SPACE
  }

  /** Whether sending waits for CTS. */
  public enum FlowControl {
    NONE,
    RTS_CTS
  }

  public static final Option<Integer> BAUD =
      Option.integer("baud", 50, 4_000_000)
          .describe("Bits per second on a serial or simulated line");
  public static final Option<Integer> DATA_BITS =
      Option.integer("data-bits", 5, 8).describe("Data bits in each character");
  public static final Option<Parity> PARITY =
      Option.choice("parity", Parity.class).describe("The parity bit");
  public static final Option<Integer> STOP_BITS =
      Option.integer("stop-bits", 1, 2).describe("Stop bits after each character");
  public static final Option<FlowControl> FLOW_CONTROL =
      Option.choice("flow-control", FlowControl.class)
          .describe("With rts-cts nothing is sent while CTS is low");

  /** 8N1 without flow control. */
  public static LineSettings of(int baud) {
    return new LineSettings(baud, 8, Parity.NONE, 1, FlowControl.NONE);
  }

  public LineSettings with(Parity changed) {
    return new LineSettings(baud, dataBits, changed, stopBits, flowControl);
  }

  public LineSettings with(FlowControl changed) {
    return new LineSettings(baud, dataBits, parity, stopBits, changed);
  }

  /** The keys for {@code LinkType.options}, with these settings as their defaults. */
  public List<Option<?>> options() {
    return List.of(
        BAUD.orElse(baud),
        DATA_BITS.orElse(dataBits),
        PARITY.orElse(parity),
        STOP_BITS.orElse(stopBits),
        FLOW_CONTROL.orElse(flowControl));
  }

  /** These settings, changed by the options that were set. */
  public LineSettings overriddenBy(Options options) {
    return new LineSettings(
        options.find(BAUD).orElse(baud),
        options.find(DATA_BITS).orElse(dataBits),
        options.find(PARITY).orElse(parity),
        options.find(STOP_BITS).orElse(stopBits),
        options.find(FLOW_CONTROL).orElse(flowControl));
  }

  /** How long one character takes on the line. */
  public long characterNanos() {
    int bits = 1 + dataBits + (parity == Parity.NONE ? 0 : 1) + stopBits;
    return bits * 1_000_000_000L / baud;
  }
}
