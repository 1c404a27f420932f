package org.example.heater;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.pult.api.Quality;
import io.pult.testkit.MilScript;
import io.pult.testkit.TestController;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeaterTest {
  @Test
  void reachesItsTarget() {
    try (var pult = TestController.of(new Heater())) {
      pult.device().vacc(0).set(Heater.TARGET, 350f);
      pult.advance(Duration.ofSeconds(10));
      assertEquals(350f, pult.device().get(Heater.ACTUAL));
    }
  }

  @Test
  void aPulledCardMakesTheReadingInvalid() {
    try (var pult = TestController.of(new Heater())) {
      pult.panel().set(HeaterPanel.CARD, false);
      pult.advance(Duration.ofSeconds(1));
      assertEquals(Quality.INVALID, pult.device().read(Heater.ACTUAL).quality());
    }
  }

  @Test
  void speaksInTenthsOfAKelvin() {
    MilScript bus = new MilScript().answer(0x81, 2935);
    try (var pult = TestController.setup().script(bus).device("H1", new Heater()).start()) {
      pult.device().vacc(0).set(Heater.TARGET, 300f);
      assertEquals(List.of("write 06 0BB8"), bus.takeSent());
      assertEquals(293.5f, pult.device().get(Heater.ACTUAL));
    }
  }
}
