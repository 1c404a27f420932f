package io.pult.workcell.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.testkit.TestDevice;
import java.util.Optional;

/** What the tests of the models share. */
final class Checks {
  private Checks() {}

  static long[] numbers(TestDevice device, String property) {
    Reading reading = device.read(property);
    assertThat(reading.quality()).as(property).isEqualTo(Quality.GOOD);
    return reading.value().asLongs();
  }

  static long number(TestDevice device, String property) {
    return numbers(device, property)[0];
  }

  static String text(TestDevice device, String property) {
    return device.read(property).value().asText();
  }

  /** Its current errors and its ring, in words. */
  static String errors(TestDevice device) {
    return device.report().toString();
  }

  static void assertRefused(Runnable request, ErrorCode code, String cause) {
    assertThatThrownBy(request::run)
        .hasFieldOrPropertyWithValue("code", code)
        .hasMessageContaining(cause);
  }

  static Options option(String key, Object value) {
    return Options.NONE.with(Option.of(key, "", text -> Optional.empty()), value);
  }
}
