package io.pult.api;

/** How far a value can be trusted, from best to worst. */
public enum Quality {
  GOOD,
  /** Valid, but outside the property's warning bounds. */
  WARNING,
  /** Valid, but outside the property's alarm bounds. */
  ALARM,
  /** Once right, but no longer known to be what the hardware has. */
  STALE,
  /** Never read, or its link or device has failed. */
  INVALID;

  /** Whether the value tells the present truth. */
  public boolean isValid() {
    return compareTo(STALE) < 0;
  }

  public Quality worst(Quality other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
