package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
  private static final String OK = "{\"ok\":true}";

  @TempDir Path folder;
  private Served lab;
  private Pipe keyboard;

  @BeforeEach
  void start() throws IOException {
    lab = new Served(folder);
    keyboard = Pipe.open();
  }

  @AfterEach
  void stop() throws IOException {
    keyboard.sink().close();
    lab.close();
  }

  private Run open(String command) {
    return lab.pult(command, Channels.newInputStream(keyboard.source()));
  }

  private void type(String line) throws IOException {
    keyboard.sink().write(StandardCharsets.UTF_8.encode(line + "\n"));
  }

  @Test
  void jsonGivesOneLineForEachCommandAndGoesOnAfterAnError() {
    List<String> commands =
        List.of(
            "gte",
            "set B1 NOTE 'open",
            "set B1 SPEED 999",
            "get B1 CURVE --csv",
            "serve x",
            "list --server x",
            "get B1 SPEED &",
            "x".repeat(ScriptInput.MAX_LINE + 1),
            "list",
            "help",
            "get -h",
            "describe B1",
            "status",
            "status B1",
            "watches",
            "sleep 1ms",
            "call B1 RESET");
    Run shell =
        lab.script(
            "shell --json", "\n# a comment\n" + String.join("\n", commands) + "\nquit\nlist\n");
    assertThat(shell.lines())
        .hasSameSizeAs(commands)
        .allMatch(line -> line.startsWith("{\""))
        .endsWith(OK, OK);
    assertThat(shell.lines().stream().filter(line -> line.startsWith("{\"error\""))).hasSize(8);
    assertThat(shell.errors()).isEmpty();
    assertThat(shell.status()).isEqualTo(2);
  }

  @Test
  void ownershipLastsAsLongAsTheShell() throws IOException {
    Run shell = open("shell --json --name tuner");
    type("set B1 CLAIM 3");
    shell.awaitOutput(OK);
    assertThat(lab.pult("set B1 CLAIM 3").errors()).startsWith("NOT_OWNER: ").contains("tuner");
    type("exit");
    assertThat(shell.status()).isZero();
    Run.until(() -> lab.pult("set B1 CLAIM 3").status() == 0);
  }

  @Test
  void oneShellCanSubscribeAndThenTurn() {
    List<String> lines =
        lab.script(
                "shell --json",
                "watch B1 TAKE --on-interrupt --count 2 &\nset B1 TURN -7\nwait\nwatches\n")
            .lines();
    assertThat(lines).startsWith("{\"ok\":true,\"watch\":1}").endsWith(OK, "{\"watches\":[]}");
    assertThat(lines)
        .filteredOn(line -> line.contains("\"value\":[-7],"))
        .singleElement()
        .asString()
        .endsWith("\"watch\":1}");
  }

  @Test
  void ctrlCEndsAWatchAndTheShellGoesOn() {
    Run shell =
        lab.script("shell", "watch B1 SPEED\nget B1 GEAR\n").awaitOutput("0 rpm").interrupt();
    assertThat(shell.lines()).hasSize(2).endsWith("low");
    assertThat(shell.status()).isZero();
  }

  @Test
  void ctrlCInASleepEndsAScript() {
    assertThat(lab.script("shell", "sleep 1h\nset B1 SPEED 9\n").interrupt().status()).isEqualTo(1);
    assertThat(lab.pult("get B1 SPEED").lines()).containsExactly("0 rpm");
  }

  @Test
  void aLostConnectionShowsInTheWatchAndIsTold() throws IOException {
    Run shell = open("shell");
    type("watch B1 SPEED --count 2 &");
    shell.awaitOutput("0 rpm");
    lab.close();
    shell.awaitOutput("[invalid]");
    lab = new Served(folder, lab.port());
    Run.until(() -> shell.out.toString().lines().count() == 4);
    type("exit");
    assertThat(shell.errors()).contains("the connection was lost and is back");
  }

  @Test
  void theShellsAcceleratorAppliesToSlavePropertiesOnly() {
    assertThat(
            lab.script(
                    "shell --vacc 3",
                    "set B1 CURRENT 4\nget B1 GEAR\nget B1 CURRENT --vacc 3\nget B1 CURRENT --vacc 2")
                .lines())
        .containsExactly("low", "4", "0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void aScriptFromWindowsReadsLikeAnyOther(String encoding) {
    String script =
        (encoding.startsWith("UTF") ? "\uFEFF" : "") + "set B1 NOTE Tür\r\nget B1 NOTE\r\n";
    assertThat(
            lab.pult("shell", new ByteArrayInputStream(script.getBytes(Charset.forName(encoding))))
                .lines())
        .containsExactly("Tür");
  }

  @Test
  void quotesKeepSpacesEmptyTextAndSpecialCharacters() {
    assertThat(ShellWords.split(" set 'a  b' \"\" \"c\\\"d\\n\" e\\ f '&' #1 # note"))
        .containsExactly("set", "a  b", "", "c\"d\\n", "e f", "&", "#1");
  }
}
