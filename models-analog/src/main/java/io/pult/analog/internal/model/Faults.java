package io.pult.analog.internal.model;

import io.pult.api.Severity;
import io.pult.api.model.Fault;
import java.util.List;

/** The device errors of ANALOG. The first three have the numbers of ERROR CODE. */
final class Faults {
  static final List<Fault> MACHINE_CHECKS =
      List.of(
          new Fault(1, Severity.ERROR, "no unit answered STROBE"),
          new Fault(2, Severity.ERROR, "a unit stayed busy for too long"),
          new Fault(3, Severity.ERROR, "a unit stayed busy for too long in a MOVE"),
          new Fault(4, Severity.ERROR, "machine check"));
  static final Fault OVERLOAD = new Fault(5, Severity.WARNING, "overload");
  static final Fault MEMORY_FULL =
      new Fault(6, Severity.WARNING, "the output converter's memory is full");
  static final Fault COMMAND_CHECK = new Fault(7, Severity.WARNING, "COMMAND CHECK");
  static final Fault NO_NUMBER =
      new Fault(8, Severity.WARNING, "a trace holds words that are no numbers");
  static final Fault ATTENTION = new Fault(9, Severity.INFO, "attention request");
  static final Fault RESTARTED = new Fault(10, Severity.WARNING, "the machine has been reset");
  static final Fault BUS = new Fault(11, Severity.WARNING, "bus fault");

  private Faults() {}

  static Fault machineCheck(int errorCode) {
    boolean known = errorCode >= 1 && errorCode < MACHINE_CHECKS.size();
    return MACHINE_CHECKS.get((known ? errorCode : MACHINE_CHECKS.size()) - 1);
  }
}
