package io.pult.models.ips;

import io.pult.api.Owner;
import io.pult.api.model.Request;
import io.pult.api.model.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A knob or a key of a box. A set of them is a 32-bit mask, knobs in the low half. */
record Component(Group group, int number) {
  static final int COUNT = 2 * Group.SIZE;
  static final int PER_CARD = 8;

  /** The one that a request's first two parameters name. */
  static Component of(Request request) {
    return new Component(Group.of(request.param(0)), request.param(1));
  }

  static List<Component> in(int mask) {
    List<Component> members = new ArrayList<>(Integer.bitCount(mask));
    for (int rest = mask; rest != 0; rest &= rest - 1) {
      int index = Integer.numberOfTrailingZeros(rest);
      members.add(new Component(Group.of(index / Group.SIZE), index % Group.SIZE));
    }
    return members;
  }

  /** The mask of a card's components, from one of its registers with a bit for each. */
  static int mask(Group group, int card, int register) {
    return (register & 0xFF) << new Component(group, card * PER_CARD).index();
  }

  int index() {
    return Group.SIZE * group.number() + number;
  }

  int bit() {
    return 1 << index();
  }

  boolean isIn(int mask) {
    return (mask & bit()) != 0;
  }

  /** 0 for the box's first interface card, 1 for its second. */
  int card() {
    return number / PER_CARD;
  }

  /** The first of its four addresses on its card's address bus. */
  int address() {
    return group.firstAddress + 4 * (number % PER_CARD);
  }

  /** Group and number in one word. */
  int id() {
    return group.number() << 8 | number;
  }

  Optional<Owner> owner(TableView table) {
    return table.owner(group.resource, number);
  }

  @Override
  public String toString() {
    return group.resource.label(number);
  }
}
