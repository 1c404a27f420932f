package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.Instruction.Switch;
import java.time.Duration;

/** One output of an accessory, by its number on the wire, and how long its pulse lasts. */
public record Coil(int accessory, int output, Duration pulse) {
  Switch switched(boolean on) {
    return new Switch(accessory, output, on);
  }
}
