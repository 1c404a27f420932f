package io.pult.api;

import java.util.List;

/**
 * What a technician asks of a device.
 *
 * @param ring the latest errors, oldest first
 */
public record DeviceReport(
    DeviceInfo device,
    List<ErrorEntry> errors,
    List<ErrorEntry> ring,
    List<EqmTimes> eqms,
    List<Holding> holdings) {
  /**
   * One device error.
   *
   * @param code as INFOSTAT and EQMERROR give it: severity (1 to 4) in bits 24 to 27, the model's
   *     number in bits 16 to 23 (0 for the runtime's errors), the error's number below
   * @param vacc its virtual accelerator, or {@link Selector#NO_VACC}
   */
  public record ErrorEntry(int code, int vacc, long timeMicros, String text) {
    public Severity severity() {
      return Severity.ofLevel(code >> 24);
    }
  }

  /**
   * The counts and run times of one EQM.
   *
   * @param overruns periods that were skipped, and requests that were overdue when it ended
   * @param merged interrupts or triggers that came while a run was pending already
   * @param late timing events that it served late
   * @param missed timing events that it did not serve
   */
  public record EqmTimes(
      String name,
      long runs,
      long failures,
      long overruns,
      long merged,
      long late,
      long missed,
      long lastNanos,
      long maxNanos,
      long totalNanos) {}

  /** A part of a device that a client owns. */
  public record Holding(String resource, int index, Owner owner) {}
}
