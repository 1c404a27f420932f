package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.EqmTimes;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.DeviceState;
import io.pult.api.Field;
import io.pult.cli.internal.TopScreen.Line;
import io.pult.runtime.ModelType.DisplayType;
import io.pult.runtime.Plugins;
import io.pult.runtime.TableFile.Liveness;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jline.utils.AttributedString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopTest {
  private static final DisplayType DIAL =
      new DisplayType(
          "dial",
          "The dial",
          List.of(Field.of("row", 1, 2), Field.of("column", 0, 2)),
          (table, params) -> List.of());
  private static final TopSnapshot.Details DETAILS =
      new TopSnapshot.Details() {
        @Override
        public List<String> values(DeviceInfo device, int vacc) {
          return IntStream.range(0, 50).mapToObj(i -> "value " + i + " of " + vacc).toList();
        }

        @Override
        public List<DisplayType> displays(DeviceInfo device) {
          return List.of(DIAL);
        }

        @Override
        public List<String> display(DeviceInfo device, int vacc, DisplayType type, int[] params) {
          if (vacc == 15) {
            throw new IllegalStateException("no such needle");
          }
          return List.of("needle " + Arrays.toString(params));
        }
      };

  @TempDir Path folder;

  private final TopView view = new TopView(null, 0);
  private TopSnapshot snapshot =
      snapshot(
          Liveness.RUNNING,
          device("A1", ""),
          device("B2", "", error(0x02000001, 2, "warm"), error(0x03000002, 1, "cable")),
          device("C3", "", error(0x02000001, 3, "dusty")));

  private static ErrorEntry error(int code, long seconds, String text) {
    return new ErrorEntry(code, -1, seconds * 1_000_000, text);
  }

  private static DeviceReport device(String name, String description, ErrorEntry... errors) {
    DeviceState state = errors.length > 1 ? DeviceState.ERROR : DeviceState.READY;
    return new DeviceReport(
        new DeviceInfo(name, "BENCH", "wire", OptionalInt.empty(), state, true, description),
        List.of(errors),
        List.of(errors),
        List.of(new EqmTimes("Poll_EQM", 4, 0, errors.length, 0, 0, 0, 7000, 9000, 32_000)),
        List.of());
  }

  private static TopSnapshot snapshot(Liveness liveness, DeviceReport... devices) {
    return new TopSnapshot(
        "lab",
        77,
        liveness,
        Instant.ofEpochSecond(1000),
        Instant.ofEpochSecond(2000),
        "",
        List.of(devices),
        DETAILS);
  }

  private List<Line> frame(int width, int height) {
    TopPage page = TopPages.of(snapshot, view);
    view.fit(page, TopScreen.rows(snapshot, view, page, height));
    return TopScreen.frame(snapshot, view, page, width, height);
  }

  /** The screen of 120 by 12 after the terminal has sent these characters. */
  private String after(String typed) throws IOException {
    StringReader in = new StringReader(typed);
    for (int first = in.read(); first >= 0; first = in.read()) {
      frame(120, 12);
      assertThat(view.press(TopKeys.decode(first, in::read), snapshot, TopPages.of(snapshot, view)))
          .isTrue();
    }
    return frame(120, 12).stream()
        .map(line -> (line.chosen() ? "*" : "") + line.text())
        .collect(Collectors.joining("\n"));
  }

  @Test
  void thePagesPutTheWorstFirst() throws IOException {
    assertThat(after(""))
        .contains("3 devices, 1 in error, 0 offline", "*A1")
        .containsPattern("B2 .* error +cable \\(and 1 more\\)");
    assertThat(after("2")).containsSubsequence("[2 errors]", "cable", "dusty", "warm");
    assertThat(after("\t")).containsSubsequence("[3 recent]", "dusty", "warm", "cable");
    assertThat(after("4"))
        .containsSubsequence("B2", "C3", "A1")
        .containsPattern("B2 +Poll_EQM +4 +7 +8 +9 +0 +2 +0 +0 +0");
    assertThat(after("\r")).contains("B2: BENCH", "[3 eqms]");
  }

  @Test
  void everySizeIsFilledExactlyAndBeginsWithHowTheControllerIs() throws IOException {
    for (Liveness liveness : Liveness.values()) {
      snapshot = snapshot(liveness, device("A1", "磁石".repeat(40)), device("B2", ""));
      for (String keys : List.of("j", "2", "4", "\r", "1", "4", "\033")) {
        after(keys);
        for (int height : new int[] {1, 2, 3, 4, 7, 8, 9, 60}) {
          for (int width : new int[] {0, 1, 9, 44, 45, 80}) {
            List<Line> lines = frame(width, height);
            assertThat(lines)
                .hasSize(height)
                .allMatch(line -> new AttributedString(line.text()).columnLength() <= width);
            assertThat(lines.get(0).text()).startsWith(width < 9 ? "" : liveness.name());
          }
        }
      }
    }
    assertThat(after(""))
        .contains(
            "DEAD  lab (process 77): all below is as it was at "
                + TopScreen.time(Instant.ofEpochSecond(1000)));
  }

  @Test
  void tenThousandDevicesScrollAndAreFound() throws IOException {
    snapshot =
        snapshot(
            Liveness.RUNNING,
            IntStream.range(0, 10_000)
                .mapToObj(i -> device("D" + i, ""))
                .toArray(DeviceReport[]::new));
    assertThat(after("\033[6~")).contains("*D7 ", "2-8 of 10000");
    assertThat(after("\033[F\033OA")).contains("*D9998", "9994-10000 of 10000");
    assertThat(after("/d123q\177")).contains("showing 11 with 'd123'", "Find: d123_", "*D123 ");
    assertThat(after("\rj\r")).contains("D1230: BENCH");
    assertThat(after("\033")).contains("*D1230");
    assertThat(after("t")).contains("No device.");
    assertThat(after("\r\033")).contains("*D0 ");
  }

  @Test
  void aDeviceShowsEachAcceleratorAndEachParameterOfItsDisplay() throws IOException {
    assertThat(after("\rvvG")).contains("value 49 of 2", "43-50 of 50");
    assertThat(after("4")).contains("needle [1, 0]", "row 1, column 0");
    assertThat(after("++++")).contains("needle [2, 1]");
    assertThat(after("-----")).contains("needle [2, 2]");
    assertThat(after("VVV")).contains("has failed", "no such needle");
    snapshot = snapshot(Liveness.RUNNING);
    assertThat(after("")).contains("no such device since its restart");
  }

  @Test
  void foreignTextStaysTextAndCanBeReadToItsEnd() throws IOException {
    snapshot = snapshot(Liveness.RUNNING, device("A1", "\033[2J\n" + "x".repeat(100) + "end"));
    assertThat(after("")).contains("\\u001b[2J\\u000a", "x>").doesNotContain("\033", "xend");
    assertThat(after("lll")).contains("xend");
    assertThat(after("\r")).contains("\\u001b[2J").doesNotContain("\033");
  }

  @Test
  void anUnknownKeyDoesNothing() throws IOException {
    String before = after("");
    assertThat(after("\033[24~\033[1;2B\033[[B\032ä9")).isEqualTo(before);
    assertThat(view.press(TopKeys.decode(3, () -> -1), snapshot, TopPages.of(snapshot, view)))
        .isFalse();
  }

  @Test
  void withoutATerminalOneFrameIsPrinted() throws IOException {
    try (Served lab = new Served(folder)) {
      assertThat(lab.script("shell", "call B1 HEAT\nset B1 SPEED 20").status()).isZero();
      assertThat(Run.of("top", "--state", lab.state).lines())
          .hasSize(6)
          .anyMatch(line -> line.matches("B1 .* ready +too hot.* left"));
      assertThat(Run.of("top", "b1", "--page", "dial", "--state", lab.state).lines())
          .endsWith("dial 20");
      assertThat(Run.of("top", "--page", "dial", "--state", lab.state).errors())
          .contains("the pages are devices, errors, recent, eqms");
      assertThat(Run.of("top", "b3", "--state", lab.state).errors()).startsWith("NO_DEVICE");
    }
    assertThat(Run.of("top", "--state", folder.toString()).errors()).contains("there is no table");
  }

  @Test
  void aStopIsShownAndARestartIsFollowed() throws IOException {
    Served first = new Served(folder);
    try (TopSource source = new TopSource(Path.of(first.state), Plugins.load())) {
      assertThat(source.read().notice()).isEmpty();
      first.close();
      assertThat(String.join("\n", TopScreen.whole(source.read(), new TopView("B1", 0))))
          .startsWith("STOPPED")
          .containsPattern("SPEED +master +stale");
      try (Served second = new Served(folder)) {
        Run.until(() -> source.read().liveness() == Liveness.RUNNING);
        assertThat(source.read().notice()).startsWith("Restarted at").contains("was stopped");
        Files.delete(Path.of(second.state, "table"));
        assertThat(source.read().notice())
            .contains("the last table that could be read", "no such file");
      }
    }
  }
}
