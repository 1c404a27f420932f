package io.pult.testkit;

import io.pult.api.TraceEntry;
import io.pult.api.TraceEntry.Kind;
import io.pult.runtime.TraceFile;
import io.pult.runtime.internal.trace.Facts;
import java.util.HexFormat;

/** A line of a trace, as a replay looks at it. */
record Mark(int number, TraceEntry entry, Facts facts) {
  static Mark of(int number, TraceEntry entry) {
    boolean hasBytes =
        entry.kind() == Kind.OUT || entry.kind() == Kind.IN || entry.kind() == Kind.RAW;
    return new Mark(number, entry, Facts.parse(hasBytes ? "" : entry.data()));
  }

  boolean is(Kind kind) {
    return entry.kind() == kind;
  }

  /** Whether a piece of the link's work begins here. */
  boolean isCause() {
    return facts.find("by").isPresent();
  }

  boolean isFailure() {
    return facts.find("down").isPresent();
  }

  /** The device of an EQM, USR, VALUE or STATE line. */
  String device() {
    return entry.text().split(" ", 2)[0];
  }

  byte[] bytes() {
    return HexFormat.ofDelimiter(" ").parseHex(entry.data());
  }

  /** Words may be reworded and causes may differ in detail; bytes, names and values may not. */
  boolean matches(TraceEntry other) {
    return is(other.kind())
        && switch (other.kind()) {
          case OUT -> entry.data().equals(other.data());
          case VALUE -> entry.text().equals(other.text()) && entry.data().equals(other.data());
          default -> entry.text().equals(other.text());
        };
  }

  @Override
  public String toString() {
    return TraceFile.format(entry);
  }
}
