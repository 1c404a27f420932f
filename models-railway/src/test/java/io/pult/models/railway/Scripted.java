package io.pult.models.railway;

import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The paper's layout and the turnout W0 at address 1, on a scripted interface. */
abstract class Scripted {
  static final String STOP_ALL = "80 80";
  static final String LOK1_AT_12 = "E4 13 00 01 8D 7B";
  static final String W0_ON = "52 00 88 DA";
  static final String W0_OFF = "52 00 80 D2";

  final Script li = new Script();
  TestController pult;
  TestDevice rail;
  TestDevice lok1;
  TestDevice w0;

  @BeforeEach
  void startWithDefaults() {
    start(Options.NONE);
  }

  @AfterEach
  void close() {
    pult.close();
  }

  void start(Options link) {
    if (pult != null) {
      pult.close();
    }
    pult =
        Paper.start(
            Paper.layout("sim:xpressnet", link).device("W0", new Turnout(), 1).linkType(li));
    rail = pult.device("RAIL");
    lok1 = pult.device("LOK1");
    w0 = pult.device("W0");
    li.frames.clear();
  }

  void pass(int millis) {
    pult.advance(Duration.ofMillis(millis));
  }

  void receive(String hex) {
    li.send(hex);
    pass(20);
  }

  CompletableFuture<Boolean> startDiverging() {
    return w0.startSet(Turnout.THROW, Turnout.Setting.DIVERGING);
  }
}
