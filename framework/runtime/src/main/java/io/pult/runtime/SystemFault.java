package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Selector;
import io.pult.api.Severity;
import io.pult.runtime.internal.table.ErrorLog;

/** The device errors that the runtime raises. Their model number is 0. */
enum SystemFault {
  LINK_DOWN(1, Severity.ERROR),
  OFFLINE(2, Severity.ERROR),
  TIMEOUT(3, Severity.ERROR),
  HARDWARE(4, Severity.ERROR),
  INTERNAL(5, Severity.ERROR),
  HUNG(6, Severity.FATAL),
  EVENT_MISSED(7, Severity.WARNING),
  NOT_RESTORED(8, Severity.WARNING),
  REFUSED(9, Severity.WARNING),
  NOT_SAVED(10, Severity.WARNING);

  final int code;

  SystemFault(int number, Severity severity) {
    this.code = ErrorLog.code(severity, 0, number);
  }

  ErrorLog.Key key() {
    return key(Selector.NO_VACC, ErrorLog.NO_EQM);
  }

  ErrorLog.Key key(int vacc, int eqm) {
    return new ErrorLog.Key(code, vacc, eqm);
  }

  /** The fault of an EQM that failed with a code; REFUSED where the device is not to blame. */
  static SystemFault of(ErrorCode code) {
    return switch (code) {
      case TIMEOUT -> TIMEOUT;
      case HARDWARE -> HARDWARE;
      case INTERNAL -> INTERNAL;
      default -> REFUSED;
    };
  }
}
