package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Names;
import io.pult.client.PultClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientCommandsTest {
  private static final String TIME =
      "\"time\":\"\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z\"";
  private static Served lab;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    lab = new Served(folder);
  }

  @AfterAll
  static void stop() {
    lab.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      speed | -12         | -12 rpm     | -12
      SPEED | -0x1C       | -28 rpm     | -28
      SPEED | 010         | 10 rpm      | 10
      GEAR  | High        | high        | "high"
      GEAR  | 0           | low         | "low"
      CURVE | .1 -2e3 -.5 | 0.1 -2000 -0.5 V | [0.1,-2000,-0.5]
      NOTE  | @a ${b}     | @a ${b}     | "@a ${b}"
      NOTE  | -- --json   | --json      | "--json"
      LABEL | AB CDEFG    | AB CDEFG    | [65,66,32,67,68,69,70,71],"text":"AB CDEFG"
      """)
  void whatIsSetComesBackAsTextAndAsJson(String property, String words, String text, String json) {
    Run set = lab.pult("set b1 " + property + " " + words);
    assertThat(set.status()).as(set.errors()).isZero();
    assertThat(set.lines()).isEmpty();
    assertThat(lab.pult("get b1 " + property).lines()).containsExactly(text);
    assertThat(lab.pult("get b1 " + property + " --json").lines())
        .singleElement()
        .asString()
        .matches(
            Pattern.quote(
                    "{\"device\":\"B1\",\"property\":\""
                        + Names.upper(property)
                        + "\",\"value\":"
                        + json
                        + ",\"quality\":\"good\",")
                + TIME
                + "}");
  }

  @Test
  void parametersAndAcceleratorsSelectTheValue() {
    assertThat(lab.pult("get B1 SUM --params -0x5,one").lines()).containsExactly("-4");
    assertThat(lab.pult("set B1 CURRENT 2.5 --vacc 0xA --json").lines())
        .containsExactly("{\"ok\":true}");
    assertThat(lab.pult("get B1 CURRENT --vacc 010 --json").lines().get(0))
        .contains("\"value\":2.5,", "\"vacc\":10");
    assertThat(lab.pult("get B1 CURRENT --vacc 9").lines()).containsExactly("0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      get B3 SPEED              | 1 | NO_DEVICE     | did you mean B
      get B1 SPED               | 1 | NO_PROPERTY   | did you mean SPEED?
      call B1 SPEED             | 1 | WRONG_CLASS   | only read or write
      set B1 SPEED 101          | 1 | BAD_DATA      | from -100 to 100
      get B1 SUM --params 1     | 1 | BAD_PARAMETER | takes 2 parameters
      get B1 CURRENT --vacc -1  | 1 | BAD_PARAMETER | 0 to 15
      set B1 SPEED              | 2 | BAD_PARAMETER | needs a VALUE
      get B1                    | 2 | BAD_PARAMETER | usage: pult get
      get B1 SPEED 3            | 2 | BAD_PARAMETER | one word too many
      get B1 SPEED --vac 3      | 2 | BAD_PARAMETER | did you mean --vacc?
      gte B1 SPEED              | 2 | BAD_PARAMETER | did you mean get?
      watch B1 SPEED --every 5  | 2 | BAD_PARAMETER | with a unit
      watch B1 SPEED --count 0  | 2 | BAD_PARAMETER | 1 or more
      watch B1 SPEED --every 1s --on-interrupt | 2 | BAD_PARAMETER | exclude each other
      list --server a:b         | 2 | BAD_PARAMETER | is no address
      """)
  void aMistakeIsOneLineWithItsStatus(String command, int status, String name, String cause) {
    Run text = lab.pult(command);
    assertThat(text.status()).isEqualTo(status);
    assertThat(text.lines()).isEmpty();
    assertThat(text.errors()).hasLineCount(1).contains(cause);
    Run json = lab.pult(command + " --json");
    assertThat(json.status()).isEqualTo(status);
    assertThat(json.lines())
        .singleElement()
        .asString()
        .startsWith("{\"error\":\"" + name + "\",\"message\":\"")
        .contains(cause);
  }

  @Test
  void optionsMayStandBeforeTheCommand() {
    assertThat(Run.of("--server", lab.address, "--timeout=60", "--json", "list").lines())
        .singleElement()
        .asString()
        .startsWith(
            "{\"devices\":[{\"device\":\"B1\",\"model\":\"BENCH\",\"link\":\"wire\",\"address\":28,");
  }

  @Test
  void aTextCannotSteerATerminalOrASpreadsheet() {
    assertThat(
            lab.script("shell", "set B2 NOTE '=A1,\"x\"\033[2J'\nget B2 NOTE\nget B2 NOTE --csv")
                .lines())
        .containsExactly(
            "=A1,\"x\"\\u001b[2J",
            "index,value,unit,quality",
            "0,\"'=A1,\"\"x\"\"\\u001b[2J\",,good");
  }

  @Test
  void csvHasARowForEachElement() {
    assertThat(lab.script("shell", "set B2 CURVE 1 -2.5 0.1\nget B2 CURVE --csv").lines())
        .containsExactly("index,value,unit,quality", "0,1,V,good", "1,-2.5,V,good", "2,0.1,V,good");
  }

  @Test
  void describeShowsTheDeclaration() {
    assertThat(lab.pult("describe b1").lines())
        .anyMatch(line -> line.matches("CURVE +RA +master +RealF\\[3] +V"));
    assertThat(String.join("\n", lab.pult("describe b1 speed").lines()))
        .contains("B1 SPEED: How fast it turns", "-100 to 100", "W (set)");
    assertThat(lab.pult("describe b1 gear --json").lines())
        .singleElement()
        .asString()
        .contains("\"names\":[\"low\",\"high\"]")
        .doesNotContain("SPEED");
  }

  @Test
  void statusNamesLinksOwnersAndErrorsInWords() {
    String report =
        String.join(
            "\n",
            lab.script("shell --name tuner", "set B2 CLAIM 2\ncall B2 HEAT\nstatus\nstatus B2")
                .lines());
    assertThat(report)
        .containsPattern("wire +sim:wire +up")
        .containsPattern("tuner .*knob 2")
        .containsPattern("warning +0x02.*too hot.*90 degrees")
        .containsPattern("HEAT +1 ");
  }

  @Test
  void aWatchEndsAfterItsCount() {
    Run watch = lab.pult("watch B2 SPEED --count 2 --json").awaitOutput("\"value\":0");
    assertThat(lab.pult("set B2 SPEED 5").status()).isZero();
    assertThat(watch.lines())
        .hasSize(2)
        .last()
        .asString()
        .contains("\"value\":5,")
        .endsWith("\"missed\":0}");
    assertThat(lab.pult("watch B2 SPEED --every 1ms --count 3").lines())
        .hasSize(3)
        .allMatch(line -> line.contains("5 rpm"));
  }

  @Test
  void completionOffersWhatSuitsTheCommand() {
    try (PultClient client =
        PultClient.builder(lab.address).timeout(Duration.ofSeconds(60)).connect()) {
      ShellCompleter completer = new ShellCompleter(new Controllers.One(client));
      assertThat(completer.choices(List.of(), "")).contains("get", "exit").doesNotContain("serve");
      assertThat(completer.choices(List.of("get", "--vacc", "1"), "b")).containsExactly("B1", "B2");
      assertThat(completer.choices(List.of("call", "b1"), ""))
          .containsExactlyInAnyOrder("HEAT", "INIT", "RESET");
      assertThat(completer.choices(List.of("set", "b1", "gear"), ""))
          .containsExactly("low", "high");
      assertThat(completer.choices(List.of("watch"), "--")).contains("--every");
      assertThat(completer.choices(List.of("get", "nothing"), "")).isEmpty();
    }
  }

  @Test
  void everyCommandHasHelp() {
    for (Commands.Entry entry : Commands.available(false)) {
      assertThat(Run.of(entry.name(), "--help").lines())
          .contains(HelpCommand.summary(entry).lines().findFirst().orElseThrow());
    }
  }
}
