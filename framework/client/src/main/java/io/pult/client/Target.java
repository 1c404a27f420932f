package io.pult.client;

/** The names of a property, and the key under which a connection keeps their handle. */
final class Target {
  private final String device;
  private final String property;
  private final String key;

  /** The number of a connection above the handle that it has, which spares a look-up by name. */
  private volatile long remembered;

  Target(String device, String property) {
    this.device = device;
    this.property = property;
    // The separator cannot be part of a name that a controller gives a handle for.
    key = String.join(" ", device, property);
  }

  String device() {
    return device;
  }

  String property() {
    return property;
  }

  String key() {
    return key;
  }

  /** The handle on a connection; 0 if it is not known here. */
  int handle(int connection) {
    long both = remembered;
    return (int) (both >>> Integer.SIZE) == connection ? (int) both : 0;
  }

  void remember(int connection, int handle) {
    remembered = (long) connection << Integer.SIZE | Integer.toUnsignedLong(handle);
  }
}
