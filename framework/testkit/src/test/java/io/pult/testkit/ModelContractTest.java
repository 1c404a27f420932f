package io.pult.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.config.Option;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.links.mil.MilLink;
import java.util.function.Consumer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The contract must pass a sound model, and fail each kind of careless one. */
class ModelContractTest {
  private static final Property<Integer> LEVEL = Property.integer32("LEVEL").describe("A level");

  private record Careless(Consumer<Model<MilLink>> declarations) implements DeviceModel<MilLink> {
    @Override
    public void define(Model<MilLink> model) {
      model.name("CARELESS");
      model.describe("A model with one mistake");
      declarations.accept(model);
    }
  }

  @Nested
  class ScriptedOven extends ModelContract {
    ScriptedOven() {
      super(
          TestController.setup()
              .script(new StreamScript().answer("T?", "20").answer("SET 32767", "OK"))
              .device("", new Oven("T?")));
    }
  }

  @Test
  void findsWhatIsNotDescribed() {
    assertFails(
        model -> {
          model.setting(Property.flag("BARE"));
          model.options(Option.flag("plain").orElse(false));
        },
        ModelContract::describesEveryPropertyAndOption,
        "BARE (W) of CARELESS, the option plain");
  }

  @Test
  void findsARangeThatTheWireCannotCarry() {
    assertFails(
        model ->
            model.setting(LEVEL.range(0, 70_000), (device, level) -> device.link().write(6, level)),
        ModelContract::copesWithWhatIsAtItsLimits,
        "70000 does not fit");
  }

  @Test
  void findsAReadingThatOnlyTheColdStartTakes() {
    assertFails(
        model -> {
          model.reading(LEVEL);
          model.onColdStart(device -> device.set(LEVEL, 1));
        },
        ModelContract::showsTheLossOfItsLinkAndComesBackUnaided,
        "not after it: LEVEL");
  }

  @Test
  void findsAResetThatDropsASetting() {
    assertFails(
        model -> {
          model.setting(LEVEL);
          model.onWarmStart(device -> device.set(LEVEL, 0));
        },
        ModelContract::resetKeepsSettingsAndSubscriptions,
        "after RESET, LEVEL");
  }

  @Test
  void findsAnInitThatLosesAReading() {
    assertFails(
        model -> {
          model.reading(LEVEL);
          model.onStartup(device -> device.set(LEVEL, 1));
        },
        ModelContract::initForgetsSettingsAndKeepsSubscriptions,
        "valid before INIT but not after it");
  }

  private static void assertFails(
      Consumer<Model<MilLink>> declarations, Consumer<ModelContract> clause, String message) {
    ModelContract contract = new ModelContract(new Careless(declarations)) {};
    contract.startController();
    try {
      assertThatThrownBy(() -> clause.accept(contract))
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining(message);
    } finally {
      contract.stopController();
    }
  }
}
