package io.pult.runtime.internal.audit;

import io.pult.api.Names;
import io.pult.api.PultException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The log's two sets of files. Each has its own room, so refusals cannot wash changes out. */
enum Series {
  /** What has changed something, or may have. */
  CHANGES(3),
  REFUSALS(1);

  static final int VERSION = 1;
  static final String HEADER = "{\"pult-audit\":" + VERSION + "}";

  private final int quarters;

  Series(int quarters) {
    this.quarters = quarters;
  }

  static Series of(@Nullable PultException failure) {
    if (failure == null) {
      return CHANGES;
    }
    return switch (failure.code()) {
      case OFFLINE, TIMEOUT, HARDWARE, INTERNAL -> CHANGES;
      default -> REFUSALS;
    };
  }

  static Path folder(Path state) {
    return state.resolve("audit");
  }

  long share(long bytes) {
    return bytes / 4 * quarters;
  }

  Path file(Path folder, long number) {
    return folder.resolve(String.format(Locale.ROOT, "%s-%06d.jsonl", Names.of(this), number));
  }

  /** Its files by their numbers, oldest first. */
  NavigableMap<Long, Path> files(Path folder) throws IOException {
    Pattern form = Pattern.compile(Names.of(this) + "-(\\d{6,15})\\.jsonl");
    NavigableMap<Long, Path> files = new TreeMap<>();
    try (Stream<Path> all = Files.list(folder)) {
      all.forEach(
          file -> {
            Matcher name = form.matcher(String.valueOf(file.getFileName()));
            if (name.matches()) {
              files.put(Long.parseLong(name.group(1)), file);
            }
          });
    }
    return files;
  }
}
