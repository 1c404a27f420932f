package io.pult.api.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.Names;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlNodeTest {
  private static final Option<Integer> ADDRESS = Option.integer("address", 0, 255);
  private static final Option<Double> GAIN = Option.real("gain", -9, 9).orElse(1.0);
  private static final String CLEAN = "# Größe\nbox:\n  address: 010\n  note: \"5 € für Tür\"\n";

  private static YamlNode parse(String text) {
    return YamlNode.parse("a.yaml", text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void everyEncodingAndLineEndReadsLikeACleanFile(String encoding, @TempDir Path folder)
      throws IOException {
    for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
      for (String end : List.of("\n", "\r\n", "\r", "\r\r\n")) {
        Path file =
            Files.write(
                folder.resolve("a.yaml"),
                (mark + CLEAN.replace("\n", end)).getBytes(Charset.forName(encoding)));
        YamlNode box = YamlNode.read(file).get("box");
        assertThat(box.option(ADDRESS)).isEqualTo(10);
        assertThat(box.get("note").text()).isEqualTo("5 € für Tür");
        assertThat(box.get("note").line()).isEqualTo(4);
      }
    }
  }

  @Test
  void aStrayByteSpoilsNoUtf8AndAChanceSequenceNoCodePage() {
    byte[] edited = {'S', (byte) 0xC3, (byte) 0xBC, 'd', ' ', (byte) 0xE4};
    assertThat(TextFile.decode("a", edited)).isEqualTo("Süd ä");
    assertThat(TextFile.decode("a", "„Maß“ für".getBytes(Charset.forName("windows-1252"))))
        .isEqualTo("„Maß“ für");
  }

  @ParameterizedTest
  @CsvSource({"GBK,磁铁电源", "windows-1251,Магнит", "windows-1253,Μαγνήτης", "Shift_JIS,でんげん"})
  void anotherScriptsCodePageIsNamedUnlessInAComment(String encoding, String word) {
    Charset charset = Charset.forName(encoding);
    assertThatThrownBy(() -> TextFile.decode("a", ("a: 1\nb: " + word).getBytes(charset)))
        .hasMessageContaining("a:2: ")
        .hasMessageContaining("save it as UTF-8");
    assertThat(TextFile.decode("a", ("a: 1 # " + word).getBytes(charset))).startsWith("a: 1 # ");
  }

  @Test
  void aCodeFenceIsNamed() {
    assertThatThrownBy(() -> parse("```yaml\na: 1\n```")).hasMessageContaining("backticks");
  }

  @Test
  void oddSpacesCountAsSpacesExceptInQuotes() {
    YamlNode root =
        parse("a:\n\u00a0\u00a0b:\t\u22121\t# c\n\t\n  \u200bd:\u00a0'it''s\u00a0x'\t\n");
    assertThat(root).hasToString("{a: {b: -1, d: it's\u00a0x}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      a:~\tb: 1|2|indented with a tab
      a: 1~b: “x”|2|typographic quote
      a: 1~b: “x: y”|2|typographic quotes
      a:~  – x|2|long dash
      a: 1~b: 2~A: 3|3|duplicate key 'A': line 1 has it already as 'a'
      a: {b: 1~c: 2~d: 3|1|that begins here
      a: 1~b: "C:\\pult"|2|single quotes
      a: 1~b: !hot surface|2|in quotes
      a: 1~---~b: 2|3|second document
      a: &x [*x]|1|no complete anchor
      a: 1~[b]: 2|2|a key must be a word
      a:~    b: 1~  c: 2|3|indentation
      """)
  void aMistakeHasFileLineAndCause(String text, int line, String cause) {
    assertThatThrownBy(() -> parse(text.replace('~', '\n')))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("a.yaml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void allMistakesOfAMapComeAtOnceAndAMisspeltKeyCountsOnce() {
    YamlNode box = parse("box:\n  adress: 1\n  gain: 10\n").get("box");
    assertThatThrownBy(() -> box.options(List.of(ADDRESS, GAIN)))
        .hasMessage(
            "a.yaml:2: unknown key 'adress' in box; did you mean address?\na.yaml:3: gain must be a number from -9 to 9, not '10'");
  }

  @Test
  void aMissingSpaceAndADecimalCommaAreNamed() {
    assertThatThrownBy(() -> parse("{address:1, gain: 1,5}").options(List.of(ADDRESS, GAIN)))
        .hasMessageContainingAll("space after the colon", "decimal point");
  }

  @Test
  void anOptionTakesItsDefaultOnlyWhenItsKeyIsAbsent() {
    assertThat(parse("address: 0x1C").options(List.of(ADDRESS, GAIN)).get(GAIN)).isEqualTo(1.0);
    assertThatThrownBy(() -> parse("gain:").option(GAIN)).hasMessageContaining("gain has no value");
    assertThatThrownBy(() -> parse("gain: 1").option(ADDRESS))
        .hasMessageContaining("lacks the key address");
  }

  @Test
  void aPathStartsAtTheFolderOfTheFile() {
    assertThat(YamlNode.parse("/etc/pult/a.yaml", "patch: p/b.yaml").option(Option.path("patch")))
        .isEqualTo(Path.of("/etc/pult/p/b.yaml"));
  }

  @Test
  void aMergeKeyBringsInWhatTheMapDoesNotSet() {
    assertThat(parse("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}").get("b"))
        .hasToString("{y: 3, x: 1}");
  }

  @Test
  void sizeNestingAndAliasesHaveLimits() {
    StringBuilder bomb = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x]\n");
    StringBuilder chain = new StringBuilder("a0: &a0 [x]\n");
    for (int i = 1; i < 40; i++) {
      bomb.append("a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(8) + "]\n");
      chain.append("a" + i + ": &a" + i + " [*a" + (i - 1) + "]\n");
    }
    assertThatThrownBy(() -> parse(bomb.toString())).hasMessageContaining("more than 2000000 keys");
    assertThatThrownBy(() -> parse(chain.toString())).hasMessageContaining("32 levels");
    assertThatThrownBy(() -> parse("[".repeat(100_000))).hasMessageContaining("32 levels");
    assertThatThrownBy(() -> TextFile.decode("a", new byte[TextFile.MAX_BYTES + 1]))
        .hasMessageContaining("larger than 16 MiB");
  }

  @Test
  void aFloodOfMistakesIsCutOff() {
    assertThatThrownBy(() -> parse("a: 1\n".repeat(500)))
        .hasMessageEndingWith("stopped after 50 mistakes")
        .satisfies(e -> assertThat(e.getMessage()).hasLineCount(51));
  }

  @Property(seed = "1", tries = 2000)
  void anyTextGivesATreeOrAMistakeWithinTheFile(
      @ForAll
          @StringLength(max = 30)
          @Chars({
            'a', 'U', '1', ' ', '\n', '\t', ':', '-', '{', '}', '[', ']', ',', '"', '\'', '&', '*',
            '!', '|', '>', '<', '#', '?', '%', '\\'
          })
          String text) {
    try {
      assertThat(parse(text).line()).isPositive();
    } catch (ConfigException e) {
      assertThat(e.mistakes())
          .isNotEmpty()
          .allMatch(mistake -> mistake.line() <= text.lines().count() + 1);
    }
  }

  @Property(seed = "2", tries = 500)
  void anyBytesGiveATreeOrAPrintableMistake(@ForAll byte[] bytes) {
    try {
      assertThat(parse(TextFile.decode("a.yaml", bytes)).line()).isPositive();
    } catch (ConfigException e) {
      assertThat(e.getMessage().lines())
          .allMatch(line -> line.startsWith("a.yaml") && line.equals(Names.printable(line)));
    }
  }
}
