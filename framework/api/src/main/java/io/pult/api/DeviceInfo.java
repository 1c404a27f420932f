package io.pult.api;

import java.util.OptionalInt;

/** One line of a controller's device list. */
public record DeviceInfo(
    String name,
    String model,
    String link,
    OptionalInt address,
    DeviceState state,
    boolean online,
    String description) {}
