package io.pult.models.ips;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceReport;
import io.pult.api.ErrorCode;
import io.pult.api.Value;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A box at address 0x1C on the simulated bus, and the moves that its tests share. */
abstract class BoxFixture {
  static final int KNOB = 0;
  static final int KEY = 1;

  TestController pult;
  TestDevice box;
  TestDevice panel;

  @BeforeEach
  void start() {
    start(TestController.setup().device("IPSBOX1C", new Ips(), 0x1C));
  }

  void start(TestSetup setup) {
    if (pult != null) {
      pult.close();
    }
    pult = setup.start();
    box = pult.device();
    panel = pult.panel();
  }

  void startWith(Options options) {
    start(TestController.setup().device("IPSBOX1C", new Ips(), 0x1C, options));
  }

  @AfterEach
  void stop() {
    pult.close();
  }

  static void take(TestDevice as, int group, int number, int functionId) {
    as.params(group, number).set("ALLOCATE", "1");
    as.params(group, number).set("ACTIVATE", "1", "" + functionId);
  }

  void take(int group, int number) {
    take(box, group, number, 0);
  }

  void turn(int knob, int increments) {
    panel.params(knob).write("TURN", Value.of(increments));
  }

  void press(int key) {
    panel.params(key).call("PRESS");
    pult.runUntilIdle();
  }

  void pass(long millis) {
    pult.advance(Duration.ofMillis(millis));
  }

  /** VALUE after the next poll. */
  long[] polled() {
    pass(90);
    return value(KNOB);
  }

  long[] value(int group) {
    return box.params(group).read("VALUE").value().asLongs();
  }

  long lamps(int group, int number) {
    return panel.params(group, number).read("LAMPS").value().asLong();
  }

  String text(int group, int number, int display) {
    return panel.params(group, number, display).read("TEXT").value().asText();
  }

  List<String> ring() {
    return box.report().ring().stream().map(DeviceReport.ErrorEntry::text).toList();
  }

  static void refused(ErrorCode code, String words, ThrowingCallable request) {
    assertThatThrownBy(request)
        .hasFieldOrPropertyWithValue("code", code)
        .hasMessageContaining(words);
  }
}
