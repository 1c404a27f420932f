package io.pult.workcell.internal;

import static io.pult.workcell.internal.Checks.assertRefused;
import static io.pult.workcell.internal.Checks.option;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.testkit.TestController;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkcellLinkTypeTest {
  private static void assertMistake(String url, Options options, String cause, String... models) {
    List<DeviceSpec> devices =
        Stream.of(models)
            .map(model -> new DeviceSpec(model + "1", model, "l", OptionalInt.of(0), Options.NONE))
            .toList();
    assertThatThrownBy(() -> new WorkcellLinkType().check(new LinkSpec("l", url, options, devices)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aLineHasOneProfile() {
    assertMistake(
        "sim:workcell",
        Options.NONE,
        "MEMORY1 (MEMORY) needs the profile memory",
        "TERMINAL",
        "XYTABLE",
        "MEMORY");
  }

  @Test
  void onlyASerialPortCarriesNineBits() {
    assertMistake("tcp://127.0.0.1:5550", Options.NONE, "TCP carries no ninth bit");
    assertMistake("sim:mil", Options.NONE, "serial:PATH or sim:workcell");
  }

  @Test
  void aTimeOutFitsTheLine() {
    assertMistake("sim:workcell", option("timeout", Duration.ofMillis(300)), "hold the line");
    assertMistake("sim:workcell", option("timeout", Duration.ofMillis(1)), "two words at 19200");
  }

  @Test
  void aMissingPortLeavesItsDevicesOffline(@TempDir Path folder) {
    try (TestController pult =
        TestController.setup()
            .link("cell", "serial:" + folder.resolve("absent"))
            .device("MEM", new MemoryModel())
            .start()) {
      assertRefused(() -> pult.device().params(0).read("CELL"), ErrorCode.OFFLINE, "not exist");
    }
  }
}
