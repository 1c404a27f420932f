package io.pult.links.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkDriver;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class InstrumentTest {
  private final Bench bench =
      new Bench(
          "sim:stream",
          Options.NONE.with(StreamLinkType.TERMINATOR, StreamLinkType.Terminator.CRLF));
  private final LinkDriver<Instrument> driver = new StreamLinkType().create(bench);
  private final SimulatedInstrument hardware =
      (SimulatedInstrument) driver.simulation().orElseThrow();
  private final Instrument instrument =
      driver.attach(new DeviceSpec("D", "M", "line", OptionalInt.empty(), Options.NONE));

  @BeforeEach
  void open() throws IOException {
    Map<String, String> answers = Map.of("T?", "+2.15E1", "ID?", "oven", "BOTH?", "a\r\nb");
    hardware.onLine(line -> Optional.ofNullable(answers.get(line)));
    driver.open();
  }

  @Test
  void aLineIsAnsweredAndTracedWithItsExactBytes() throws IOException {
    assertThat(instrument.ask("ID?")).isEqualTo("oven");
    assertThat(bench.trace)
        .containsExactly(
            "OUT 49443f0d0a",
            "RAW 6f",
            "RAW 76",
            "RAW 65",
            "RAW 6e",
            "RAW 0d",
            "RAW 0a",
            "IN 6f76656e0d0a");
  }

  @Test
  void anAnswerMayHaveSeveralLines() throws IOException {
    assertThat(List.of(instrument.ask("BOTH?"), instrument.readLine())).containsExactly("a", "b");
  }

  @Test
  void anAnswerThatIsNoNumberIsQuoted() throws IOException {
    assertThat(instrument.askNumber("T?")).isEqualTo(21.5);
    assertThatThrownBy(() -> instrument.askNumber("ID?"))
        .hasMessage("the answer to 'ID?' is 'oven', not a number");
  }

  @Test
  void aLateAnswerIsNotTakenForTheNext() throws IOException {
    hardware
        .line()
        .after(Duration.ofMillis(600), () -> hardware.line().send(new byte[] {'9', '\r', '\n'}));
    assertThatThrownBy(() -> instrument.ask("SLOW?"))
        .hasMessage("no answer to 'SLOW?' within 500ms");
    bench.idle(Duration.ofSeconds(1));
    assertThat(instrument.ask("ID?")).isEqualTo("oven");
  }

  @Test
  void anAnswerWithAnotherEndPointsAtTheTerminator() {
    hardware
        .line()
        .after(Duration.ofMillis(20), () -> hardware.line().send(new byte[] {'9', '\r'}));
    assertThatThrownBy(() -> instrument.ask("X?"))
        .hasMessageContaining("only '9\\u000d'; are baud and terminator right?");
  }

  @Test
  void aLineBreakInTheTextCannotStartASecondCommand() {
    assertThatThrownBy(() -> instrument.send("NAME x\nRESET"))
        .hasFieldOrPropertyWithValue("code", ErrorCode.BAD_DATA);
    assertThat(bench.trace).isEmpty();
  }

  @Test
  void bytesAreAnsweredByCount() throws IOException {
    hardware.line().connect(value -> hardware.line().send((byte) ~value));
    assertThat(instrument.ask(new byte[] {0, 1}, 2)).containsExactly(-1, -2);
  }

  @Test
  void urlsAreReadOrRefusedWithWhatIsAllowed() {
    assertThat(StreamUrl.parse("serial:///dev/ttyS0", "x"))
        .isEqualTo(new StreamUrl.Serial("/dev/ttyS0"));
    assertThat(StreamUrl.parse("serial:COM3", "x")).isEqualTo(new StreamUrl.Serial("COM3"));
    assertThat(StreamUrl.parse("tcp://[::1]:5550", "x"))
        .isEqualTo(new StreamUrl.Tcp("[::1]", 5550));
    for (String url :
        List.of(
            "",
            "serial:",
            "/dev/ttyS0",
            "tcp://localhost",
            "tcp://localhost:0",
            "tcp://localhost:65536",
            "sim:y")) {
      assertThatThrownBy(() -> StreamUrl.parse(url, "x"))
          .hasMessageContaining("serial:PATH, tcp://HOST:PORT");
    }
  }
}
