package io.pult.models.ips;

import io.pult.api.ErrorCode;
import io.pult.api.Owner;
import io.pult.api.model.Request;
import java.util.Optional;
import java.util.stream.IntStream;

/** The user service routines of a box, but for those of allocation. */
final class IpsUsrs {
  private static final int NAME_LENGTH = 6;

  private IpsUsrs() {}

  /** R_Configur. */
  static int[] readConfigur(Request request) {
    int present = request.get(BoxTable.PRESENT);
    int active = BoxTable.active(request);
    IntStream.Builder words = IntStream.builder();
    for (Component component : Component.in(-1)) {
      Optional<Owner> owner = component.owner(request);
      words
          .add(component.isIn(present) ? 1 : 0)
          .add(component.isIn(active) ? 1 : 0)
          .add(component.id())
          .add(request.address())
          .add(BoxTable.functionId(request, component))
          .add(owner.map(Owner::number).orElse(0));
      String name =
          owner
              .map(held -> held.name().replaceAll("[^ -~]", "?") + " ".repeat(NAME_LENGTH))
              .orElse("\0".repeat(NAME_LENGTH));
      for (int i = 0; i < NAME_LENGTH; i += 2) {
        words.add(name.charAt(i + 1) << 8 | name.charAt(i));
      }
    }
    return words.build().toArray();
  }

  /** R_Activate. */
  static int[] readActivate(Request request) {
    Component component = Component.of(request);
    return new int[] {
      component.isIn(BoxTable.active(request)) ? 1 : 0, BoxTable.functionId(request, component)
    };
  }

  /** W_Activate. Its EQM checks again, since the owner may change while the command waits. */
  static void checkActivate(Request request, int[] data) {
    Component component = Allocation.checkOwner(request);
    if (data[0] != 0) {
      requireUsable(request, component);
    }
  }

  /**
   * W_Display. Whether the component is active is left to the EQM, as an ACTIVATE may be queued
   * ahead.
   */
  static void checkDisplay(Request request) {
    requireUsable(request, Allocation.checkOwner(request));
  }

  /** R_Value. */
  static int[] readValue(Request request) {
    Group group = Group.of(request.param(0));
    int[] pairs = Inbox.take(request, group, Allocation.owned(request, group));
    if (pairs.length == 0) {
      // Input that was taken is right whatever came after. "Nothing new" needs a working box.
      request.get(Inbox.LISTENING);
    }
    return pairs;
  }

  static void requirePresent(Request request, Component component) {
    if (!component.isIn(request.get(BoxTable.PRESENT))) {
      throw ErrorCode.OFFLINE.because(component + " of " + request.name() + " is not plugged in");
    }
  }

  private static void requireUsable(Request request, Component component) {
    if (!BoxTable.isPowered(request)) {
      throw ErrorCode.WRONG_STATE.because(request.name() + " is off; set POWER on first");
    }
    requirePresent(request, component);
  }
}
