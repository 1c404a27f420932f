package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.ControllerReport;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.model.Standard;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A controller as one client may know it. Servers ask here, since {@link Controller} itself checks
 * no rights. To a client that does not see every device, an unknown name is DENIED as a hidden one
 * is.
 */
public final class Catalog {
  private final Controller controller;
  private final Session session;
  private final Guard guard;
  private final Rights rights;

  Catalog(Controller controller, Session session, Guard guard) {
    this.controller = controller;
    this.session = session;
    this.guard = guard;
    this.rights = guard.rights;
  }

  /** The devices to which the client has any right, in the order of the configuration. */
  public List<DeviceInfo> devices() {
    return units().filter(rights::sees).map(Unit::summary).toList();
  }

  public DeviceDescription describe(String device) {
    return unit("describe", device, "").describe();
  }

  public ModelType model(String device) {
    return unit("describe", device, "").model;
  }

  /** Resolves the names of a request, in any case; throws DENIED, NO_DEVICE or NO_PROPERTY. */
  public Endpoint endpoint(Action action, String device, String property) {
    String word = Names.of(action);
    Unit unit = unit(word, device, property);
    try {
      return controller.endpoint(unit.name(), property);
    } catch (PultException unknown) {
      throw guard.refused(word, unit.name(), property, Selector.NONE, unknown);
    }
  }

  /** Throws DENIED unless the client may read every property of every device. */
  public void requireReadingAll(String what) {
    if (!readsAll()) {
      throw guard.refused(
          "inspect",
          "",
          "",
          Selector.NONE,
          ErrorCode.DENIED.because(
              rights.who()
                  + " may not read "
                  + what
                  + ", which takes the right to read everything"));
    }
  }

  /** A device's errors, EQM times and owners. It takes the right to read EQMERROR. */
  public DeviceReport report(String device) {
    Endpoint errors =
        controller.endpoint(unit("inspect", device, "").name(), Standard.EQMERROR.name());
    try {
      guard.require(errors, Action.READ);
    } catch (PultException refusal) {
      throw guard.refused("inspect", errors.device(), "", Selector.NONE, refusal);
    }
    return controller.report(device);
  }

  /** The reports of all devices whose EQMERROR the client may read. */
  public List<DeviceReport> reports() {
    return units()
        .filter(
            unit ->
                unit.definition.forms(Standard.EQMERROR.name()).values().stream()
                    .allMatch(form -> rights.allows(unit, form)))
        .map(unit -> controller.report(unit.name()))
        .toList();
  }

  /**
   * Links and clients. Whoever may not read everything gets only their own connection, and the
   * links of the devices that they see, without addresses.
   */
  public ControllerReport report() {
    ControllerReport all = controller.report();
    if (readsAll()) {
      return all;
    }
    Set<String> links =
        units().filter(rights::sees).map(unit -> unit.link.name()).collect(Collectors.toSet());
    return new ControllerReport(
        all.name(),
        all.version(),
        all.startMicros(),
        all.events(),
        all.links().stream()
            .filter(link -> links.contains(link.name()))
            .map(
                link ->
                    new ControllerReport.LinkInfo(
                        link.name(),
                        "",
                        link.state(),
                        "",
                        link.queued(),
                        link.failures(),
                        link.lateEvents(),
                        link.missedEvents()))
            .toList(),
        List.of(session.report()));
  }

  /** A trace shows every value on a link, so it takes the right to read all of its devices. */
  Traces traces(String link) {
    List<Unit> attached =
        units().filter(unit -> !unit.panel && unit.link.name().equalsIgnoreCase(link)).toList();
    if (attached.isEmpty()
        ? !units().allMatch(rights::sees)
        : !attached.stream().allMatch(rights::readsAll)) {
      throw guard.refused(
          "trace",
          link,
          "",
          Selector.NONE,
          ErrorCode.DENIED.because(
              rights.who()
                  + " may not trace "
                  + Names.quote(link)
                  + ", which takes the right to read all devices of a link"));
    }
    return controller.link(link).traces;
  }

  private Unit unit(String action, String device, String property) {
    Unit unit = controller.units().get(Names.upper(device));
    if (unit != null && rights.sees(unit)) {
      return unit;
    }
    List<String> seen = units().filter(rights::sees).map(Unit::name).toList();
    String name = Names.quote(device) + Names.suggestion(device, seen);
    throw guard.refused(
        action,
        device,
        property,
        Selector.NONE,
        seen.size() == controller.units().size()
            ? ErrorCode.NO_DEVICE.because("there is no device " + name)
            : ErrorCode.DENIED.because(rights.who() + " has no right to a device " + name));
  }

  private boolean readsAll() {
    return units().allMatch(rights::readsAll);
  }

  private Stream<Unit> units() {
    return controller.units().values().stream();
  }
}
