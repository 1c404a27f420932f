package io.pult.analog.internal.machine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WaveformTest {
  private final Machine machine =
      Machines.ready(
          """
          cycle-limit: 100
          units: {a: {type: summer}, b: {type: summer}}
          wires: [a.out1 -> b.in0]
          """);

  @Test
  void theDumpBeginsWithInitiateAndItsHandshake() {
    Machines.run(machine);
    assertThat(machine.waveform().toVcd(65_536).replace('\n', ' '))
        .startsWith("$timescale 100 ns $end $scope module analog $end $var wire 1 % CMD0 $end")
        .contains(
            "$var wire 1 ( STROBE $end", "$var wire 1 * RDY $end", "$var wire 1 - a_out1 $end")
        .contains("$enddefinitions $end #0 0% 1& 1' 0( 1) 1* 1+ 1, 1- #5 1( #10 0* #15 0( #40 1* ");
  }

  @Test
  void theDumpIsCutAtAWholeChange() {
    Machines.run(machine);
    String whole = machine.waveform().toVcd(65_536);
    String cut = machine.waveform().toVcd(1000);
    assertThat(cut).hasSizeBetween(970, 1000);
    assertThat(whole).startsWith(cut + "#");
  }

  @Test
  void recordingCanBeginAtALaterStep() {
    machine.waveform().firstStep(99);
    Machines.run(machine);
    assertThat(machine.waveform().toVcd(65_536).lines().filter("1("::equals)).hasSize(16 + 1);
  }
}
