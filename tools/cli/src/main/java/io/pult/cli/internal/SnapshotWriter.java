package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Names;
import io.pult.api.Value;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import io.pult.api.config.YamlNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a snapshot as YAML for people to read and edit. */
final class SnapshotWriter {
  private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)[-\\w.+]*\\w");

  private SnapshotWriter() {}

  /** Replaces the file in one step, so that it is never half a snapshot. */
  static void write(Path file, Snapshot snapshot, List<String> remarks) throws IOException {
    String text = text(snapshot, remarks, Instant.now());
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    try {
      YamlNode.parse(file.toString(), text);
      if (bytes.length > TextFile.MAX_BYTES) {
        throw new IOException(
            "the snapshot would be over "
                + (TextFile.MAX_BYTES >> 20)
                + " MiB; name fewer devices for each file");
      }
    } catch (ConfigException e) {
      throw new IOException(
          "the snapshot could not be read back ("
              + e.getMessage()
              + "); name fewer devices for each file",
          e);
    }
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path fresh = target.resolveSibling(".pult-" + UUID.randomUUID() + ".tmp");
    try {
      Files.write(
          fresh,
          bytes,
          StandardOpenOption.CREATE_NEW,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
      if (Files.exists(target)
          && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(fresh, Files.getPosixFilePermissions(target));
      }
      Files.move(fresh, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.deleteIfExists(fresh);
      throw new IOException(
          "cannot write "
              + file
              + ": "
              + (e.getMessage() + Dispatcher.reason(e)).replace(fresh + ": ", ""),
          e);
    }
  }

  static String text(Snapshot snapshot, List<String> remarks, Instant time) {
    List<String> lines = new ArrayList<>();
    remarks.forEach(remark -> lines.add("# " + Names.printable(remark)));
    lines.add(Snapshot.FORMAT_KEY + ": " + Snapshot.FORMAT);
    lines.add("saved: " + time.truncatedTo(ChronoUnit.SECONDS));
    snapshot.controller().ifPresent(name -> lines.add("controller: " + word(name)));
    lines.add("devices:");
    List<Map.Entry<Setting, Value>> entries = List.copyOf(snapshot.values().entrySet());
    for (int i = 0; i < entries.size(); i++) {
      Setting setting = entries.get(i).getKey();
      Setting before = entries.get(Math.max(0, i - 1)).getKey();
      boolean newDevice = i == 0 || !before.device().equals(setting.device());
      if (newDevice) {
        lines.addAll(
            List.of(
                "  " + word(setting.device()) + ":",
                "    model: " + word(setting.model()),
                "    settings:"));
      }
      DataInfo data = setting.form().data();
      String key = "      " + word(setting.form().name()) + ":";
      String unit =
          ValueText.unit(data).isEmpty() ? "" : "  # " + Names.printable(ValueText.unit(data));
      String value = value(data, entries.get(i).getValue());
      if (!setting.form().slave()) {
        lines.add(key + " " + value + unit);
        continue;
      } else if (newDevice || !before.form().equals(setting.form())) {
        lines.add(key + unit);
      }
      int last = setting.vacc();
      while (i + 1 < entries.size()
          && entries
              .get(i + 1)
              .equals(
                  Map.entry(
                      new Setting(setting.device(), setting.model(), setting.form(), last + 1),
                      entries.get(i).getValue()))) {
        i++;
        last++;
      }
      lines.add(
          "        " + setting.vacc() + (last > setting.vacc() ? "-" + last : "") + ": " + value);
    }
    lines.add("end: true");
    return String.join("\n", lines) + "\n";
  }

  private static String value(DataInfo data, Value value) {
    if (data.type() == DataType.TEXT || data.characters()) {
      return quoted(value.asText());
    }
    String elements =
        IntStream.range(0, value.count())
            .mapToObj(i -> element(data, value, i))
            .collect(Collectors.joining(", "));
    return data.array() ? "[" + elements + "]" : elements;
  }

  /** Minus zero keeps its sign, or a setting that has it would differ from its own snapshot. */
  private static String element(DataInfo data, Value value, int index) {
    return Double.compare(value.doubleAt(index), -0.0) == 0
        ? "-0.0"
        : word(ValueText.element(data, value, index));
  }

  private static String word(String text) {
    return PLAIN.matcher(text).matches() ? text : quoted(text);
  }

  /** Letters stay readable. What an editor might change or hide is escaped. */
  private static String quoted(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              if (c == '"' || c == '\\') {
                out.append('\\').append((char) c);
              } else if (c == '\n') {
                out.append("\\n");
              } else if ((c >= ' ' && c <= '~') || Character.isLetterOrDigit(c)) {
                out.appendCodePoint(c);
              } else {
                out.append(
                    c <= 0xFFFF
                        ? "\\u" + HexFormat.of().toHexDigits((char) c)
                        : "\\U" + HexFormat.of().toHexDigits(c));
              }
            });
    return out.append('"').toString();
  }
}
