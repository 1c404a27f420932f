package io.pult.models.ips;

import io.pult.api.config.Option;

/** What a box takes in the configuration. */
final class IpsOptions {
  /** The half of a stroke at which a key acts, with its commands and its request register. */
  enum KeyEdge {
    RELEASE(0x04, 0x08, 0x20, 0xFD1D),
    PRESS(0x01, 0x02, 0x10, 0xFD1C);

    final int enable;
    final int disable;
    final int clear;
    final int requests;

    KeyEdge(int enable, int disable, int clear, int requests) {
      this.enable = enable;
      this.disable = disable;
      this.clear = clear;
      this.requests = requests;
    }
  }

  static final Option<KeyEdge> KEYS_ACT_ON =
      Option.choice("keys-act-on", KeyEdge.class)
          .orElse(KeyEdge.RELEASE)
          .describe("Whether a key acts when it is released or when it is pressed");
  static final Option<Integer> PIGGY_ID =
      Option.integer("piggy-id", 0, 0xFF)
          .optional()
          .describe("The piggy id that the box's cards must have; by default any is taken");
  static final Option<Integer> INTERRUPT_MASK_CODE =
      Option.integer("interrupt-mask-code", 0, 0x7F)
          .orElse(0x12)
          .describe("The function code that enables DRD and DRQ; 0 for a card that needs none");
  static final Option<Integer> INTERRUPT_MASK =
      Option.integer("interrupt-mask", 0, 0xFFFF)
          .orElse(0x6100)
          .describe("The word that is written with that code");

  /** PIGGY_ID with a default that no card has, since a table gives only options with a value. */
  static final Option<Integer> PIGGY_ID_OR_ANY = PIGGY_ID.orElse(-1);

  private IpsOptions() {}
}
