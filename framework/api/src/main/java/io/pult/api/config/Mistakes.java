package io.pult.api.config;

import io.pult.api.config.ConfigException.Mistake;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Collects the mistakes of a file, so that its author hears of them all at once. */
public final class Mistakes {
  /** With this many, reading stops: the method that collects the last one throws them all. */
  public static final int MAX = 50;

  private final Set<Mistake> found = new LinkedHashSet<>();

  public void add(ConfigException exception) {
    for (Mistake mistake : exception.mistakes()) {
      if (found.size() < MAX) {
        found.add(mistake);
      }
    }
    if (found.size() == MAX) {
      throwIfAny();
    }
  }

  /** Runs a check, keeps what it throws, and says whether it passed. */
  public boolean check(Runnable check) {
    try {
      check.run();
      return true;
    } catch (ConfigException e) {
      add(e);
      return false;
    }
  }

  /** Reads a part of the file; if that fails, keeps the mistake and returns nothing. */
  public <T> Optional<T> attempt(Supplier<T> reader) {
    try {
      return Optional.of(reader.get());
    } catch (ConfigException e) {
      add(e);
      return Optional.empty();
    }
  }

  /** Throws what was collected, in the order of the lines. */
  public void throwIfAny() {
    if (!found.isEmpty()) {
      List<Mistake> all = new ArrayList<>(found);
      all.sort(Comparator.comparing(Mistake::file).thenComparingInt(Mistake::line));
      if (all.size() == MAX) {
        all.add(new Mistake(all.get(0).file(), 0, "stopped after " + MAX + " mistakes"));
      }
      throw new ConfigException(all);
    }
  }
}
