package io.pult.api.model;

import io.pult.api.Severity;

/** A device error that a model can raise. Its number, 1 to 65535, is unique within the model. */
public record Fault(int number, Severity severity, String text) {
  public Fault {
    if (number < 1 || number > 0xFFFF) {
      throw new IllegalArgumentException(
          "fault '" + text + "' must have a number from 1 to 65535, not " + number);
    }
  }
}
