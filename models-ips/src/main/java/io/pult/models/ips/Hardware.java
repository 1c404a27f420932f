package io.pult.models.ips;

import io.pult.api.model.Local;

/** What the EQMs know of a box's hardware. The sets are masks of components. */
final class Hardware {
  static final Local<Hardware> LOCAL = Local.of(spec -> new Hardware());

  /** How many of the two cards answered at the last configuration update. */
  int cards;

  /** The components that may be active, or hold input from when they were. */
  int live;

  /** The components whose displays have lost their text. */
  int blank;

  /** The keys whose stroke is counted, while the command that clears it may not have gone out. */
  int uncleared;
}
