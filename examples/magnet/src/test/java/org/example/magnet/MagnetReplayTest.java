package org.example.magnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Eqm;
import io.pult.api.model.Model;
import io.pult.links.mil.MilLink;
import io.pult.testkit.Replay;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class MagnetReplayTest {
  private static final Path TRACE = Path.of("src/test/traces/interlock.trace");

  /** The magnet, but it cuts the fraction off each set current. */
  private static final class Truncating implements DeviceModel<MilLink> {
    @Override
    @SuppressWarnings("unchecked") // The proxy is a Model, whatever its link.
    public void define(Model<MilLink> model) {
      Eqm.Write<MilLink, Float> faulty =
          (device, amperes) -> new Supply(device.link()).setCurrent(amperes.intValue());
      new Magnet()
          .define(
              (Model<MilLink>)
                  Proxy.newProxyInstance(
                      getClass().getClassLoader(),
                      new Class<?>[] {Model.class},
                      (proxy, method, args) ->
                          method.getName().equals("setting") && args[0].equals(Magnet.CURRENTS)
                              ? model.setting(Magnet.CURRENTS, faulty)
                              : method.invoke(model, args)));
    }
  }

  @Test
  void replaysATraceOfTheDemo() {
    try (var pult = Replay.of(TRACE, new Magnet()).run()) {
      assertThat(pult.device("MAGNET1").vacc(3).get(Magnet.CURRENTS)).isEqualTo(120.5f);
    }
  }

  @Test
  void catchesAChangedModelAtItsFirstWrongWord() {
    assertThatThrownBy(() -> Replay.of(TRACE, new Truncating()).verify())
        .hasMessageContaining("trace: OUT    06 20 2F 12")
        .hasMessageContaining("model: OUT    06 20 2E E0");
  }
}
