package io.pult.models.railway.internal.driver;

import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import java.time.Duration;
import java.util.List;

/** The options of an XpressNet link, beside those of its serial line. */
public final class RailOptions {
  /** The interfaces. All but the LI101F put a prefix before each frame. */
  public enum Interface {
    LI101F,
    LI_USB,
    LI_USB_ETHERNET
  }

  /** When a fault stops all trains. */
  public enum Faults {
    RETRY,
    STRICT
  }

  /** What locos do when operation resumes. */
  public enum Resume {
    STANDING,
    PREVIOUS_SPEEDS
  }

  public static final Option<Interface> INTERFACE =
      Option.choice("interface", Interface.class)
          .optional()
          .describe("The interface; by default li-usb-ethernet on TCP, else li101f");
  public static final Option<Faults> FAULTS =
      Option.choice("faults", Faults.class)
          .orElse(Faults.RETRY)
          .describe(
              "Stop all trains when a command's repeats are used up (retry), or at the first missing answer or error of the interface (strict)");
  public static final Option<Integer> REPEATS =
      Option.integer("repeats", 0, 20).orElse(5).describe("How often a command is sent again");
  public static final Option<Duration> ANSWER_TIMEOUT =
      Option.duration("answer-timeout", Duration.ofMillis(50), Duration.ofSeconds(3))
          .orElse(Duration.ofMillis(700))
          .describe("How long each sending waits for its answer");
  public static final Option<Duration> POLL =
      Option.duration("poll", Duration.ofMillis(50), Duration.ofMinutes(1))
          .orElse(Duration.ofMillis(500))
          .describe("How often a loco that a handset may be driving is read");
  public static final Option<Resume> RESUME =
      Option.choice("resume", Resume.class)
          .orElse(Resume.STANDING)
          .describe(
              "Whether locos stay standing after a stop or power-off, or go on at their previous speeds");
  public static final Option<Boolean> OPPOSITE_OFF =
      Option.flag("opposite-off")
          .orElse(true)
          .describe("Switch a turnout's other output off before the pulse");
  public static final Option<Integer> TURNOUT_SHIFT =
      Option.integer("turnout-shift", 0, 4)
          .orElse(0)
          .describe("Added to the addresses of turnouts and uncouplers; 4 for Roco's numbering");

  public static final List<Option<?>> ALL =
      List.of(
          INTERFACE, FAULTS, REPEATS, ANSWER_TIMEOUT, POLL, RESUME, OPPOSITE_OFF, TURNOUT_SHIFT);

  private RailOptions() {}

  /** The configured interface, or the one that the URL suggests. */
  public static Interface interfaceOf(LinkSpec link) {
    return link.options()
        .find(INTERFACE)
        .orElse(link.url().startsWith("tcp:") ? Interface.LI_USB_ETHERNET : Interface.LI101F);
  }

  /** The number on the wire of the accessory that a handset calls {@code address}. */
  public static int accessory(LinkSpec link, int address) {
    return address - 1 + link.option(TURNOUT_SHIFT);
  }
}
