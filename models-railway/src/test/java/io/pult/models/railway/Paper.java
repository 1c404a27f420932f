package io.pult.models.railway;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.DeviceReport;
import io.pult.api.ErrorCode;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import io.pult.testkit.TestTrace;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;

/** The layout of the LI101F paper, on any link. */
final class Paper {
  static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private Paper() {}

  static TestSetup layout(String url, Options link) {
    return TestController.setup()
        .link("track", url, link)
        .device("RAIL", new XpressNet())
        .device("LOK1", new Loco(), 1)
        .device("LOK2", new Loco(), 2)
        .device("W1", new Turnout(), 4)
        .device("W2", new Turnout(), 5)
        .device("W3", new Turnout(), 3)
        .device("EK1", new Uncoupler(), 7)
        .device("EK2", new Uncoupler(), 6);
  }

  /** Starts it, and lets the driver read the layout. */
  static TestController start(TestSetup setup) {
    TestController pult = setup.start();
    pult.advance(Duration.ofSeconds(1));
    return pult;
  }

  /** Whether a frame only asks. */
  static boolean isQuestion(String frame) {
    return frame.matches("(FF FE )?(21 24|21 21|21 10|F0|E3 0|42).*");
  }

  /** What was sent since the last call, questions aside. */
  static List<String> commands(TestTrace trace) {
    return trace.takeSent().stream()
        .map(hex -> HEX.formatHex(HexFormat.of().parseHex(hex.replace(" ", ""))))
        .filter(frame -> !isQuestion(frame))
        .toList();
  }

  static void assertFails(ErrorCode code, String words, Runnable request) {
    assertThatThrownBy(request::run)
        .hasMessageContaining(words)
        .hasFieldOrPropertyWithValue("code", code);
  }

  static List<String> errors(TestDevice device) {
    return device.report().errors().stream().map(DeviceReport.ErrorEntry::text).toList();
  }
}
