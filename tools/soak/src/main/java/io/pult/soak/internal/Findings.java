package io.pult.soak.internal;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What one part of the soak has counted, and what it found wrong. Safe for any thread. */
final class Findings {
  private static final int MAX_FAULTS_TOLD = 20;

  private final String part;
  private final PrintStream out;
  private final Map<String, Long> counts = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();

  Findings(String part, PrintStream out) {
    this.part = part;
    this.out = out;
  }

  void count(String what) {
    add(what, 1);
  }

  synchronized void add(String what, long number) {
    counts.merge(what, number, Long::sum);
  }

  synchronized long get(String what) {
    return counts.getOrDefault(what, 0L);
  }

  void require(boolean holds, String fault) {
    if (!holds) {
      fault(fault);
    }
  }

  synchronized void fault(String text) {
    count("faults");
    if (faults.size() < MAX_FAULTS_TOLD) {
      faults.add(text);
      say("FAULT: " + text);
    }
  }

  synchronized List<String> faults() {
    return List.copyOf(faults);
  }

  void say(String line) {
    out.println(part + ": " + line);
  }

  synchronized void summarise() {
    counts.forEach((what, number) -> say(String.format(Locale.ROOT, "%,13d  %s", number, what)));
    say(faults.isEmpty() ? "passed" : "FAILED");
  }
}
