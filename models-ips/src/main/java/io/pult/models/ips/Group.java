package io.pult.models.ips;

import io.pult.api.model.Resource;

/** The two kinds of component, with their places on a card's address bus. */
enum Group {
  KNOB(new Resource("knob", Group.SIZE), 0xFD20, 0xFD19),
  KEY(new Resource("key", Group.SIZE), 0xFD40, 0xFD1B);

  /** The components of a group in one box. */
  static final int SIZE = 16;

  @SuppressWarnings("ImmutableEnumChecker") // A record of a name and a count.
  final Resource resource;

  final int firstAddress;
  final int identification;

  Group(Resource resource, int firstAddress, int identification) {
    this.resource = resource;
    this.firstAddress = firstAddress;
    this.identification = identification;
  }

  static Group of(int number) {
    return number == 0 ? KNOB : KEY;
  }

  int number() {
    return this == KNOB ? 0 : 1;
  }

  /** The group's share of a mask of components. */
  int mask() {
    return 0xFFFF << (SIZE * number());
  }
}
