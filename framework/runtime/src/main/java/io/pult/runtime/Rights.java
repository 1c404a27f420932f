package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.Names;
import io.pult.api.model.Standard;
import io.pult.runtime.access.Grant;
import io.pult.runtime.access.Role;
import io.pult.runtime.internal.model.Form;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one user may do. It is worked out once for each device, and all their connections share it.
 */
final class Rights {
  /**
   * The rights to one device.
   *
   * @param granted the forms that a pattern matches
   * @param allowed those of them that the user also has all further rights for
   * @param readsAll whether a pattern matches each read form
   */
  private record OfDevice(Set<Form> granted, Set<Form> allowed, boolean readsAll) {}

  /** The rights of everybody on a controller without access control. */
  static final Rights ALL = new Rights("", null);

  private final String who;
  private final @Nullable List<Grant> grants;
  private final Map<Unit, OfDevice> devices = new ConcurrentHashMap<>();

  private Rights(String who, @Nullable List<Grant> grants) {
    this.who = who;
    this.grants = grants;
  }

  static Rights of(String who, List<Role> roles) {
    return new Rights(who, roles.stream().flatMap(role -> role.grants().stream()).toList());
  }

  /** The user, as the subject of a sentence. */
  String who() {
    return who;
  }

  /** Whether the user has any right to a device, and so may know of it. */
  boolean sees(Unit unit) {
    return grants == null || !to(unit).granted().isEmpty();
  }

  boolean readsAll(Unit unit) {
    return grants == null || to(unit).readsAll();
  }

  boolean allows(Unit unit, Form form) {
    return grants == null || to(unit).allowed().contains(form);
  }

  /** Why a form of a device that the user sees is not allowed. */
  String lack(Unit unit, Form form) {
    Set<Form> granted = to(unit).granted();
    String refusal =
        who + " may not " + Names.of(action(form)) + " " + form.name() + " of " + unit.name();
    if (!granted.contains(form)) {
      return refusal;
    } else if (form.info().consuming()) {
      return refusal + ": reading takes its value away, so it needs the right to write it too";
    }
    return refusal
        + ": it changes what they may not write, such as "
        + changedBy(unit, form)
            .filter(other -> !granted.contains(other))
            .map(Form::name)
            .limit(3)
            .collect(Collectors.joining(", "));
  }

  private OfDevice to(Unit unit) {
    OfDevice known = devices.get(unit);
    return known != null ? known : devices.computeIfAbsent(unit, this::decide);
  }

  private OfDevice decide(Unit unit) {
    List<Grant> here =
        Objects.requireNonNull(grants).stream()
            .filter(grant -> grant.reaches(unit.name(), unit.panel))
            .toList();
    List<Form> forms = unit.definition.forms();
    Set<Form> granted =
        forms.stream()
            .filter(form -> covers(here, action(form), form))
            .collect(Collectors.toUnmodifiableSet());
    return new OfDevice(
        granted,
        granted.stream()
            .filter(form -> !form.info().consuming() || covers(here, Action.WRITE, form))
            .filter(form -> changedBy(unit, form).allMatch(granted::contains))
            .collect(Collectors.toUnmodifiableSet()),
        forms.stream().allMatch(form -> action(form) != Action.READ || granted.contains(form)));
  }

  /** INIT and COPYSET change other properties, and must be no way round the rights to those. */
  private static Stream<Form> changedBy(Unit unit, Form form) {
    Stream<Form> writes =
        unit.definition.forms().stream()
            .filter(other -> action(other) == Action.WRITE && !isCopySet(other));
    if (isCopySet(form)) {
      return writes.filter(
          other -> other.info().slave() && !other.name().equals(Standard.ACTIV.name()));
    }
    return form.kind() == Form.Kind.COLD_START ? writes : Stream.empty();
  }

  private static boolean isCopySet(Form form) {
    return form.name().equals(Standard.COPYSET.name());
  }

  private static boolean covers(List<Grant> grants, Action action, Form form) {
    return grants.stream().anyMatch(grant -> grant.covers(action, form.name()));
  }

  private static Action action(Form form) {
    return Action.of(form.info().propertyClass());
  }
}
