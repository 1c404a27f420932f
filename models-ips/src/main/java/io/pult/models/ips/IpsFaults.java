package io.pult.models.ips;

import io.pult.api.Severity;
import io.pult.api.model.Fault;

/** The errors that a box reports beside the runtime's. */
final class IpsFaults {
  static final Fault INPUT_LOST = new Fault(1, Severity.ERROR, "input may be lost");
  static final Fault INPUT_DISCARDED = new Fault(2, Severity.INFO, "unread input was discarded");
  static final Fault COMPONENT_MISSING =
      new Fault(3, Severity.WARNING, "an active component is missing");

  private IpsFaults() {}
}
