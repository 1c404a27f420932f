package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.runtime.internal.audit.Actor;
import io.pult.runtime.internal.audit.AuditEvent;
import io.pult.runtime.internal.audit.AuditLog;
import io.pult.runtime.internal.audit.Excerpt;
import io.pult.runtime.internal.model.Form;
import org.jspecify.annotations.Nullable;

/** One connection's rights and its line to the audit log. Every request passes here. */
final class Guard {
  final Rights rights;
  private final Core core;
  private final Actor actor;

  Guard(Core core, Rights rights, Actor actor) {
    this.core = core;
    this.rights = rights;
    this.actor = actor;
  }

  /** Throws DENIED, or WRONG_CLASS for an action that the property does not have. */
  void require(Endpoint endpoint, Action action) {
    Form form = endpoint.formIfAny(action);
    if (form != null && rights.allows(endpoint.unit, form)) {
      return;
    } else if (!rights.sees(endpoint.unit)) {
      throw unseen();
    }
    endpoint.info(action);
    throw ErrorCode.DENIED.because(rights.lack(endpoint.unit, endpoint.form(action)));
  }

  /** It names nothing, since the client may have guessed a handle. */
  PultException unseen() {
    return ErrorCode.DENIED.because(rights.who() + " has no right to this device");
  }

  /**
   * Notes that a request ended before it began, if it was denied or would have changed something.
   */
  PultException refused(
      String action, String device, String property, Selector selector, PultException refusal) {
    if (refusal.code() == ErrorCode.DENIED || action.equals("write") || action.equals("call")) {
      note(action, device, property, selector, null, null, refusal.code().name(), refusal);
    }
    return refusal;
  }

  PultException refused(
      String action, Endpoint endpoint, Selector selector, PultException refusal) {
    return refused(action, endpoint.device(), endpoint.property(), selector, refusal);
  }

  /** A reply that also notes how a write or call ended. */
  Reply audited(Endpoint endpoint, Action action, Selector selector, Value value, Reply reply) {
    return core.audit == null ? reply : new Change(this, endpoint, action, selector, value, reply);
  }

  void note(
      String action,
      String device,
      String property,
      Selector selector,
      @Nullable Excerpt before,
      @Nullable Excerpt after,
      String outcome,
      @Nullable PultException failure) {
    AuditLog log = core.audit;
    if (log != null) {
      log.add(
          new AuditEvent(
              core.clock.wallMicros(),
              actor,
              action,
              device,
              property,
              selector,
              before,
              after,
              outcome,
              failure == null ? "" : failure.getMessage()),
          failure);
    }
  }
}
