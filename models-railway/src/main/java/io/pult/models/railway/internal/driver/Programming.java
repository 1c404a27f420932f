package io.pult.models.railway.internal.driver;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.model.Device;
import io.pult.models.railway.internal.codec.CvMethod;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.ReadCv;
import io.pult.models.railway.internal.codec.Instruction.WriteCv;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Reads or writes one CV on the programming track. The main track has no power meanwhile, and the
 * way out of service mode also restarts it, so the layout resumes only if it was running before.
 */
public final class Programming implements Job {
  /** Lenz allows the USB interfaces this long for an answer in service mode. */
  public static final Duration LIMIT = Duration.ofSeconds(90);

  private static final Optional<Duration> POLL = Optional.of(Duration.ofMillis(100));
  private static final int MAX_SILENCES = 15;

  private final Railway railway;
  private final CvMethod method;
  private final int cv;
  private final OptionalInt written;
  private final Job work;
  private final Job exit;
  private Optional<Track> before = Optional.empty();
  private int halts;
  private long deadline;
  private int silences;
  private boolean entered;
  private boolean leaving;
  private @Nullable PultException failure;
  private int value;

  /** Reads the CV, or writes a value if one is given. */
  public Programming(Railway railway, CvMethod wanted, int cv, OptionalInt written) {
    this.railway = railway;
    this.cv = cv;
    this.written = written;
    // From version 3.6 on, the older direct form takes 0 for CV 1024 and no longer for 256.
    boolean modern = railway.layout().isVersion36().orElse(cv > 256);
    method = wanted == CvMethod.DIRECT && cv >= 256 && modern ? CvMethod.DIRECT36 : wanted;
    if (cv > method.highest()) {
      throw ErrorCode.BAD_PARAMETER.because(
          "cv must be 1 to "
              + method.highest()
              + " with the method "
              + Names.of(wanted)
              + " on this command station, not "
              + cv);
    }
    Instruction start =
        written.isPresent() ? new WriteCv(method, cv, written.getAsInt()) : new ReadCv(method, cv);
    work =
        Job.inOrder(
            Station.lookAtTrack(railway),
            this::enter,
            new Transaction(railway, Transaction.Stake.QUESTION, () -> start),
            this::fetchResult);
    exit = new Transaction(railway, Transaction.Stake.CLEAN_UP, this::wayOut);
  }

  /** The whole job, after any other that uses the programming track. */
  public Job inTurn() {
    return railway.turns.on(Programming.class, this);
  }

  /** The CV's value, once the job is done. */
  public int value() {
    return value;
  }

  @Override
  public Optional<Duration> step(Device<Railway> device) throws IOException {
    try {
      Optional<Duration> pause = (leaving ? exit : work).step(device);
      if (pause.isPresent()) {
        return pause;
      }
    } catch (PultException e) {
      failure = Objects.requireNonNullElse(failure, e);
    }
    if (entered && !leaving) {
      leaving = true;
      deadline = device.clock().nanos() + LIMIT.toNanos();
      return Optional.of(Duration.ZERO);
    }
    railway.setProgramming(false);
    if (failure != null) {
      throw failure;
    }
    return DONE;
  }

  /** A coil that is on must first go off: in service mode the station takes no such command. */
  private Optional<Duration> enter(Device<Railway> device) {
    railway.requireInTime(device, 0);
    if (railway.debts.isPressing()) {
      return SOON;
    }
    entered = true;
    before = railway.layout().track();
    halts = railway.halts();
    deadline = device.clock().nanos() + LIMIT.toNanos();
    railway.setProgramming(true);
    return DONE;
  }

  private Optional<Duration> fetchResult(Device<Railway> device) throws IOException {
    if (halts != railway.halts()) {
      throw ErrorCode.WRONG_STATE.because(Railway.OVERTAKEN);
    } else if (device.clock().nanos() >= deadline || device.isOverdue()) {
      throw ErrorCode.TIMEOUT.because("the programmer gave no result for CV " + cv + " in time");
    }
    Outcome outcome = railway.exchange.attempt(Plain.ASK_SERVICE_RESULT, Exchange.Haste.YIELDING);
    Message answer = outcome.answer().orElse(Notice.PROGRAMMER_BUSY);
    if (answer instanceof Message.CvResult result) {
      take(result);
      return DONE;
    }
    boolean mute =
        outcome.is(Outcome.Kind.SILENT) && ++silences >= MAX_SILENCES && !railway.isPrefixed();
    if (mute
        || outcome.is(Outcome.Kind.REFUSED)
        || answer == Notice.SHORT_CIRCUIT
        || answer == Notice.NO_DECODER) {
      throw outcome.failure(Plain.ASK_SERVICE_RESULT, 1);
    }
    return POLL;
  }

  private void take(Message.CvResult result) {
    if (result.cv() != cv % method.highest() && result.cv() != cv) {
      throw ErrorCode.HARDWARE.because(
          "the programmer answered for "
              + (result.direct() ? "CV " : "register ")
              + result.cv()
              + ", not for "
              + cv);
    } else if (written.isPresent() && written.getAsInt() != result.value()) {
      throw ErrorCode.HARDWARE.because(
          "CV "
              + cv
              + " reads "
              + result.value()
              + " after "
              + written.getAsInt()
              + " was written");
    }
    value = result.value();
  }

  private Instruction wayOut() {
    if (railway.nanos() >= deadline) {
      throw ErrorCode.TIMEOUT.because("the command station could not be taken out of service mode");
    }
    Track target = (halts == railway.halts() ? before : railway.layout().track()).orElse(Track.OFF);
    if (target == Track.RUNNING && halts == railway.halts()) {
      return Plain.RESUME;
    }
    return target == Track.STOPPED ? Plain.STOP_ALL : Plain.POWER_OFF;
  }
}
