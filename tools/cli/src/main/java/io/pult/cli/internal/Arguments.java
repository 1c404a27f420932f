package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.Numbers;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options as the configuration reads its own. */
final class Arguments {
  private Arguments() {}

  static int integer(String text) {
    OptionalLong number = Numbers.parseInteger(text);
    if (number.isEmpty() || number.getAsLong() != (int) number.getAsLong()) {
      throw new TypeConversionException(Names.quote(text) + " is no whole number of 32 bits");
    }
    return (int) number.getAsLong();
  }

  static Duration duration(String text) {
    return Numbers.parseDuration(text)
        .orElseThrow(
            () ->
                new TypeConversionException(
                    Names.quote(text) + " is no time; write it with a unit, such as 100ms or 2s"));
  }

  static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new TypeConversionException(Names.quote(text) + " is no path: " + e.getReason());
    }
  }

  static int within(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new UsageException(option + " must be " + min + " to " + max + ", not " + value);
    }
    return value;
  }
}
