package io.pult.workcell.internal.bus;

/** A station's place on the bus. Users write it as one number: 23 is station 3 of group 2. */
public record StationId(int group, int number) {
  public static final int GROUPS = 4;
  public static final int PER_GROUP = 10;

  /** The number that means every station of a group. */
  static final int ALL = 0b1111;

  public static StationId of(int address) {
    return new StationId(address / PER_GROUP, address % PER_GROUP);
  }

  StationId wholeGroup() {
    return new StationId(group, ALL);
  }

  @Override
  public String toString() {
    return (number == ALL ? "every station" : "station " + number) + " of group " + group;
  }
}
