package io.pult.runtime;

import io.pult.api.config.Option;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The options that the runtime reads, whatever the model or the link type. */
public final class CommonOptions {
  /** When a device's commands run. */
  public enum Mode {
    COMMAND,
    EVENT
  }

  public static final Option<List<Integer>> ACTIVE =
      Option.integer("active", 0, 15)
          .list()
          .orElse(List.of())
          .describe("The accelerators whose ACTIV is set at first and after INIT");

  public static final Option<Mode> MODE =
      Option.choice("mode", Mode.class)
          .optional()
          .describe(
              "Whether commands run at once or wait for the command event; the default is the model's");

  public static final Option<String> DESCRIPTION =
      Option.of(
              "description",
              "text of up to 200 characters",
              text -> Optional.of(text).filter(given -> given.length() <= 200))
          .optional()
          .describe("What the device is for");

  public static final Option<Duration> HANG_TIMEOUT =
      Option.duration("hang-timeout", Duration.ofMillis(100), Duration.ofMinutes(10))
          .orElse(Duration.ofSeconds(5))
          .describe("How long one EQM may hold the link before it counts as hung");

  /** What every device takes, beside model, link and address. */
  public static final List<Option<?>> DEVICE = List.of(ACTIVE, MODE, DESCRIPTION);

  /** What every link takes, beside url. */
  public static final List<Option<?>> LINK = List.of(HANG_TIMEOUT);

  /** Added to a device's name, it names the front panel of its simulator. */
  public static final String PANEL_SUFFIX = "_SIM";

  private CommonOptions() {}
}
