package io.pult.client;

/** The names of a property, and the key under which a connection keeps their handle. */
record Target(String device, String property, String key) {
  Target(String device, String property) {
    // The separator cannot be part of a name that a controller gives a handle for.
    this(device, property, String.join(" ", device, property));
  }
}
