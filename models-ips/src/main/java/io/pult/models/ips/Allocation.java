package io.pult.models.ips;

import io.pult.api.ErrorCode;
import io.pult.api.model.Request;
import io.pult.api.model.Table;
import io.pult.api.model.TableView;
import java.util.List;

/** The USRs that give components to clients and take them back. */
final class Allocation {
  private static final int ALL = 0xFF;
  private static final int NEXT = 0xFE;
  private static final int NEXT_SOME = 0xF0;

  private Allocation() {}

  /** R_Allocate. */
  static int[] readAllocate(Request request) {
    return owned(request, Group.of(request.param(0))).stream()
        .mapToInt(component -> BoxTable.oeId(request, component))
        .toArray();
  }

  /** W_Allocate. */
  static void writeAllocate(Request request, boolean take) {
    Group group = Group.of(request.param(0));
    int which = request.param(1);
    if (which >= Group.SIZE && which <= NEXT_SOME) {
      throw ErrorCode.BAD_PARAMETER.because(
          String.format(
              "parameter component of ALLOCATE must be 0 to 15, 0xFF (all), 0xFE (the next free)"
                  + " or 0xF1 to 0xFD (the next 1 to 13 free), not 0x%02X",
              which));
    } else if (take) {
      setOwner(request, choose(request, group, which));
    } else if (which == ALL) {
      owned(request, group).forEach(component -> resetOwner(request, component));
    } else if (which < Group.SIZE) {
      resetOwner(request, checkOwner(request));
    } else {
      throw ErrorCode.BAD_PARAMETER.because(
          "ALLOCATE frees one component (0 to 15) or all of the caller's (0xFF), not the next free");
    }
  }

  /** The component that a request names, if it is the client's. */
  static Component checkOwner(Request request) {
    Component component = Component.of(request);
    request.requireOwner(component.group().resource, component.number());
    return component;
  }

  static List<Component> owned(Request request, Group group) {
    return Component.in(group.mask()).stream()
        .filter(component -> request.owns(group.resource, component.number()))
        .toList();
  }

  /** Leaves nothing of a former owner in the table, and has the component made passive. */
  static void tidy(Table table, Component component) {
    BoxTable.setActivated(table, component, false);
    BoxTable.setFunctionId(table, component, 0);
    Inbox.discard(table, component);
    table.trigger(Box.DEACTIVATE);
  }

  private static void resetOwner(Table table, Component component) {
    table.release(component.group().resource, component.number());
    tidy(table, component);
  }

  /** All or nothing. */
  private static void setOwner(Request request, List<Component> components) {
    components.stream()
        .filter(component -> !hasNoOwner(request, component))
        .forEach(held -> request.requireOwner(held.group().resource, held.number()));
    components.forEach(component -> request.claim(component.group().resource, component.number()));
  }

  private static boolean hasNoOwner(TableView table, Component component) {
    return component.owner(table).isEmpty();
  }

  private static List<Component> choose(Request request, Group group, int which) {
    if (!request.quality(BoxTable.PRESENT).isValid()) {
      throw ErrorCode.OFFLINE.because(
          request.name() + " is offline, so its components are unknown");
    } else if (which < Group.SIZE) {
      IpsUsrs.requirePresent(request, Component.of(request));
      return List.of(Component.of(request));
    }
    List<Component> present = Component.in(request.get(BoxTable.PRESENT) & group.mask());
    if (present.isEmpty()) {
      throw ErrorCode.OFFLINE.because(
          request.name() + " has no " + group.resource.name() + " plugged in");
    } else if (which == ALL) {
      return present;
    }
    int count = which == NEXT ? 1 : which - NEXT_SOME;
    List<Component> free = present.stream().filter(one -> hasNoOwner(request, one)).toList();
    if (free.size() < count) {
      throw ErrorCode.WRONG_STATE.because(
          String.format(
              "%s has %d of its %d %ss free, not %d",
              request.name(), free.size(), present.size(), group.resource.name(), count));
    }
    return free.subList(0, count);
  }
}
