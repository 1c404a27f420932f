package io.pult.models.railway.internal.driver;

import io.pult.api.PultException;
import io.pult.api.model.Device;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Switches a coil on and off again. The off is owed from the moment the on may have left, and the
 * on is repeated only after a confirmed off, so no fault can add pulses up to a long one.
 */
final class Pulse implements Job {
  private final Railway railway;
  private final Coil coil;
  private Debts.@Nullable Debt off;
  private boolean switched;
  private int sendings;

  Pulse(Railway railway, Coil coil) {
    this.railway = railway;
    this.coil = coil;
  }

  @Override
  public Optional<Duration> step(Device<Railway> device) throws IOException {
    try {
      return advance(device);
    } catch (PultException failure) {
      if (sendings > 0 && !switched) {
        railway.doubt(coil.switched(true));
      }
      throw failure;
    }
  }

  private Optional<Duration> advance(Device<Railway> device) throws IOException {
    Debts.Debt owed = off;
    if (owed != null && !owed.isPaid()) {
      railway.requireInTime(device, sendings);
      return owed.due() > device.clock().nanos()
          ? Optional.of(Duration.ofNanos(owed.due() - device.clock().nanos()))
          : SOON;
    } else if (switched) {
      return DONE;
    }
    railway.requireInTime(device, sendings);
    railway.requireOperation();
    Outcome outcome = switchOn();
    if (outcome.is(Outcome.Kind.NOT_YET)) {
      return SOON;
    }
    sendings++;
    if (!switched) {
      railway.requireRepeatable(coil.switched(true), outcome, sendings);
    }
    return Optional.of(switched ? coil.pulse() : Duration.ZERO);
  }

  private Outcome switchOn() throws IOException {
    boolean mayBeOn = true;
    try {
      Outcome outcome = railway.exchange.attempt(coil.switched(true), Exchange.Haste.YIELDING);
      mayBeOn = !outcome.is(Outcome.Kind.NOT_YET);
      switched = outcome.is(Outcome.Kind.ANSWERED);
      return outcome;
    } finally {
      if (mayBeOn) {
        off = railway.debts.owe(coil.switched(false), switched ? coil.pulse() : Duration.ZERO);
      }
    }
  }
}
