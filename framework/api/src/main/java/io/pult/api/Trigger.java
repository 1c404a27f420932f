package io.pult.api;

import java.time.Duration;

/** When a subscription sends. Each sends the present value first. */
public sealed interface Trigger {
  Trigger ON_CHANGE = new OnChange();
  Trigger ON_INTERRUPT = new OnInterrupt();

  static Trigger every(Duration period) {
    return new Every(period);
  }

  static Trigger onEvent(int code) {
    return new OnEvent(code);
  }

  /** Whenever value or quality changes. */
  record OnChange() implements Trigger {}

  /** Whenever the device's model signals news. */
  record OnInterrupt() implements Trigger {}

  /** Once a period, without drift. */
  record Every(Duration period) implements Trigger {}

  /** After the EQMs of a timing event have run, for the selected accelerator. */
  record OnEvent(int code) implements Trigger {}
}
