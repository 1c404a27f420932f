package io.pult.runtime.internal.audit;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Clock;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.ErrorCode;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.internal.Glob;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each round of the writer is made by the test itself. */
class AuditLogTest {
  private static final long ROOM = AuditLog.MIN_BYTES;
  private static final DataInfo NUMBER = DataInfo.of(DataType.INTEGER32, false, 1, 1);

  private final List<String> problems = new ArrayList<>();
  private long freeBytes = Long.MAX_VALUE;
  @TempDir Path state;

  @Test
  void anEntryIsOneLineOfJsonUnderAHeaderWithTheVersion() throws IOException {
    AuditLog log = log(ROOM);
    log.add(
        new AuditEvent(
            1_000_007,
            new Actor("tuner", "knobs", 3, "127.0.0.1:9"),
            "write",
            "M1",
            "I",
            Selector.params(4).withVacc(2),
            Excerpt.of(Value.of(1.5), NUMBER),
            Excerpt.of(Value.of(Double.NaN), NUMBER),
            "ok",
            ""),
        null);
    log.finish();
    assertThat(Files.readAllLines(file("changes", 1)))
        .containsExactly(
            "{\"pult-audit\":1}",
            "{'time':'1970-01-01T00:00:01.000007Z','user':'tuner','client':'knobs','connection':3,'peer':'127.0.0.1:9','action':'write','device':'M1','property':'I','params':[4],'vacc':2,'old':1.5,'new':'NaN','outcome':'ok'}"
                .replace('\'', '"'));
  }

  @Test
  void aLongValueIsCutAndSaysHowLongItWas() throws IOException {
    AuditLog log = log(ROOM);
    log.add(event(1, "c", Value.of(new long[1000])), null);
    log.add(event(2, "c", Value.of("x".repeat(999))), null);
    log.finish();
    List<AuditRecord> entries = read();
    assertThat(entries.get(0).get("new")).isEqualTo("[" + "0,".repeat(63) + "0]");
    assertThat(entries.get(1).get("new")).isEqualTo('"' + "x".repeat(256) + '"');
    assertThat(entries).extracting(entry -> entry.get("newCount")).containsExactly("1000", "999");
  }

  @Test
  void theOldestEntriesGiveWayAndTheFilesStayWithinTheirRoom() throws IOException {
    AuditLog log = log(Long.MAX_VALUE);
    IntStream.range(0, 15_000).forEach(i -> log.add(event(i), null));
    log.finish();
    assertThat(bytes()).isBetween(ROOM / 2, ROOM * 3 / 4);
    List<String> kept = values();
    assertThat(kept)
        .isEqualTo(
            IntStream.range(15_000 - kept.size(), 15_000).mapToObj(String::valueOf).toList());
  }

  @Test
  void aFloodOfRefusalsWashesOutNoChange() throws IOException {
    AuditLog log = log(ROOM);
    log.add(event(0), null);
    for (int i = 1; i <= 40_000; i++) {
      log.add(event(i), ErrorCode.DENIED.because("no"));
      if (i % 1000 == 0) {
        log.add(event(-i), null);
        log.round(false);
      }
    }
    log.finish();
    assertThat(bytes()).isLessThan(ROOM);
    assertThat(values().stream().filter(value -> value.matches("0|-\\d+"))).hasSize(41);
  }

  @Test
  void aFullQueueSaysHowManyItDropped() throws IOException {
    AuditLog log = log(3L * event(0).bytes());
    IntStream.range(0, 10).forEach(i -> log.add(event(i), null));
    log.finish();
    assertThat(values()).containsExactly("0", "1", "2", "gap of 7");
  }

  @Test
  void aFullDiskLeavesNoHalfLineAndTheLossIsToldAfterwards() throws IOException {
    AuditLog log = log(ROOM);
    log.add(event(1), null);
    log.round(true);
    freeBytes = 30;
    for (int i = 2; i <= 4; i++) {
      log.add(event(i), null);
      log.round(true);
    }
    assertThat(values()).containsExactly("1");
    freeBytes = Long.MAX_VALUE;
    log.add(event(5), null);
    log.finish();
    assertThat(values()).containsExactly("1", "gap of 3", "5");
    assertThat(read().get(1).get("message")).endsWith("No space left on device");
    assertThat(problems).isEmpty();
  }

  @Test
  void aKillAtAnyByteCostsOnlyTheLineThatItCut() throws IOException {
    AuditLog first = log(ROOM);
    first.add(event(1), null);
    first.add(event(2), null);
    first.finish();
    String whole = Files.readString(file("changes", 1));
    int firstEnd = whole.indexOf('\n', whole.indexOf('\n') + 1);
    for (int length = 0; length < whole.length() - 1; length += length < 20 ? 1 : 7) {
      Files.deleteIfExists(file("changes", 2));
      Files.writeString(file("changes", 1), whole.substring(0, length));
      AuditLog next = log(ROOM);
      next.add(event(3), null);
      next.finish();
      assertThat(values()).isEqualTo(length >= firstEnd ? List.of("1", "3") : List.of("3"));
      assertThat(problems)
          .hasSizeLessThan(2)
          .allMatch(problem -> problem.endsWith("damaged or cut short"));
    }
  }

  @Test
  void aFileOfAnotherVersionIsNamedAndLeftAlone() throws IOException {
    Files.createDirectories(state.resolve("audit"));
    Files.writeString(file("changes", 1), "{\"pult-audit\":2}\nnews\n");
    AuditLog log = log(ROOM);
    log.add(event(1), null);
    log.finish();
    assertThat(values()).containsExactly("1");
    assertThat(problems).singleElement().asString().endsWith("version 2, and this Pult reads 1");
    assertThat(file("changes", 1)).content().endsWith("news\n");
  }

  @Property(seed = "7", tries = 300)
  void anyTextComesBackAsItWasFromOnePrintableLine(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("\"\n");
    random.ints(40, 0, random.nextBoolean() ? 0x100 : 0x10000).forEach(c -> text.append((char) c));
    AuditRecord entry =
        AuditRecord.parse(line(event(1, text.toString(), Value.of(text.toString())))).orElseThrow();
    assertThat(entry.get("client")).isEqualTo(text.toString());
    assertThat(entry.json()).matches("[ -~]+");
  }

  @Property(seed = "8", tries = 500)
  void aDamagedLineIsReadOrPassedOverAndACutOneNeverRead(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String line = line(event(1, "c", Value.ofReals(1, 2)));
    char[] damaged = line.toCharArray();
    damaged[random.nextInt(damaged.length)] = (char) random.nextInt(256);
    AuditRecord.parse(new String(damaged))
        .ifPresent(entry -> assertThat(entry.json()).matches("[ -~]+"));
    assertThat(AuditRecord.parse(line.substring(0, random.nextInt(line.length())))).isEmpty();
  }

  @Property(seed = "9", tries = 500)
  void aFilterMatchesAsTheRegularExpressionWould(@ForAll long seed) {
    Random random = new Random(seed);
    String pattern =
        random
            .ints(random.nextInt(6), 0, 4)
            .mapToObj(i -> "ab*?".substring(i, i + 1))
            .collect(Collectors.joining());
    String name =
        random
            .ints(random.nextInt(6), 0, 2)
            .mapToObj(i -> "AB".substring(i, i + 1))
            .collect(Collectors.joining());
    assertThat(Glob.matches(pattern, name))
        .isEqualTo(name.matches("(?i)" + pattern.replace('?', '.').replace("*", ".*")));
  }

  private static String line(AuditEvent event) throws IOException {
    AuditJson json = new AuditJson();
    json.add(event);
    return new String(json.take(), StandardCharsets.ISO_8859_1).stripTrailing();
  }

  private AuditLog log(long queueBytes) {
    return new AuditLog(
        state,
        ROOM,
        Clock.SYSTEM,
        queueBytes,
        (file, bytes) -> {
          if (freeBytes == 0) {
            throw new IOException("No space left on device");
          }
          int count = file.write(bytes.slice().limit((int) Math.min(freeBytes, bytes.remaining())));
          bytes.position(bytes.position() + count);
          freeBytes -= count;
        });
  }

  private static AuditEvent event(int number) {
    return event(Math.abs(number), "client", Value.of(number));
  }

  private static AuditEvent event(long time, String client, Value value) {
    return new AuditEvent(
        time,
        new Actor("tuner", client, 1, "here"),
        "write",
        "M1",
        "I",
        Selector.NONE,
        null,
        Excerpt.of(value, NUMBER),
        "ok",
        "");
  }

  private Path file(String series, int number) {
    return state.resolve("audit/" + series + "-00000" + number + ".jsonl");
  }

  private long bytes() throws IOException {
    try (Stream<Path> files = Files.list(state.resolve("audit"))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private List<String> values() throws IOException {
    return read().stream()
        .map(
            entry ->
                entry.get("action").equals("gap")
                    ? "gap of " + entry.get("count")
                    : entry.get("new"))
        .toList();
  }

  private List<AuditRecord> read() throws IOException {
    problems.clear();
    List<AuditRecord> entries = new ArrayList<>();
    try (AuditReader reader = new AuditReader(state, problems::add)) {
      for (AuditRecord entry = reader.next(); entry != null; entry = reader.next()) {
        entries.add(entry);
      }
    }
    return entries;
  }
}
