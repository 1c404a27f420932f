package io.pult.analog.internal.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.config.ConfigException;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PatchFileTest {
  private static final String GOOD =
      """
      version: 1
      mode: [count, single-cycle]
      units:
        x: {type: integrator, initial: 0.5}
        v: {type: integrator, coefficients: [-1, 0.25]}
        scope: {type: output-converter, every: 2}
      wires:
        - v.out0 -> x.in0
        - x.out1 -> v.in1, scope.in7
      """;

  private static Patch read(String text) {
    return PatchFile.read(YamlNode.parse("my.yaml", text));
  }

  @Test
  void readsUnitsWiresAndParameters() {
    Patch patch = read(GOOD);
    assertThat(patch.mode()).isEqualTo(0x12);
    assertThat(patch.units().get(0).parameters().get(8)).isEqualTo(0x800000);
    assertThat(patch.units().get(1).parameters()).startsWith(-0x1000000, 0x400000, 0x1000000);
    assertThat(patch.wires())
        .containsExactly(
            new Patch.Wire(1, 0, 0, 0), new Patch.Wire(0, 1, 1, 1), new Patch.Wire(0, 1, 2, 7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "scope.in7 | scope.in8 | 9: scope has no port 'in8'",
        "scope.in7 | scop.in7 | 9: there is no unit 'scop'; did you mean scope?",
        "scope.in7 | scope | 9: a port is written",
        "scope.in7 | x.in0 | 9: two outputs are joined at x.in0: x.out1, and v.out0 from line 8",
        "x.in0 | x.out0 | 8: two outputs are joined: v.out0 and x.out0",
        "v.out0 -> | v.in0 -> | 8: a wire begins at an output",
        "v.out0 -> | v.out0 | 8: a wire is written",
        "0.25 | 100.5 | 5: coefficients must be a list, each item a number from -100 to 100",
        "0.25 | 2, 3, 4, 5, 6, 7, 8, 9 | 5: v takes 0 to 8 coefficients, not 9",
        "0.5 | 1.5 | 4: initial must be a number from -1 to 1",
        "0.5 | 0,5 | 4: unknown key '5'",
        "initial | inital | 4: unknown key 'inital' in x; did you mean initial?",
        "every | initial | 6: unknown key 'initial'",
        "integrator, initial: 0.5 | output-converter | 6: a machine has one output converter",
        "integrator, initial: 0.5 | function-generator, shape: table | 4: x takes 2 to 257 points, not 0",
        "integrator, initial: 0.5 | function-generator, points: [0, 1] | 4: points need shape: table",
        "integrator, initial | adder, initial | 4: type must be one of summer, integrator",
        "scope: | my scope: | 6: the unit name 'my scope'",
        "single-cycle | single | 2: mode must be",
        "version: 1 | version: 2 | 1: version must be 1"
      })
  void aMistakeIsRefusedWithItsLine(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(GOOD.replace(right, wrong)))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("my.yaml:" + message);
  }

  @Test
  void severalMistakesAreNamedAtOnce() {
    assertThatThrownBy(() -> read(GOOD.replace("0.5", "7").replace("every: 2", "every: 0")))
        .hasMessageContainingAll("my.yaml:4:", "my.yaml:6:");
  }

  @Test
  void theNumberOfUnitsIsLimited() {
    String units =
        IntStream.range(0, 33)
            .mapToObj(i -> "  u" + i + ": {type: summer}\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> read("units:\n" + units))
        .hasMessage("my.yaml:1: a machine has 1 to 32 units, not 33");
  }

  @Test
  void aFileFromWindowsReadsLikeACleanOne(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("my.yaml");
    Files.writeString(
        file,
        GOOD.replace("\n", "\r\n").replace("->", "→").toUpperCase(Locale.ROOT),
        StandardCharsets.UTF_16);
    assertThat(PatchFile.of(Options.NONE.with(PatchFile.OPTION, file)).wires())
        .isEqualTo(read(GOOD).wires());
  }
}
