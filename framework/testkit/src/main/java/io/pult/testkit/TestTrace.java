package io.pult.testkit;

import io.pult.api.TraceEntry;
import io.pult.runtime.Session;
import io.pult.runtime.TraceStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** A link's traffic: the entries of the kinds OUT, IN, EQM and NOTE. */
public final class TestTrace implements AutoCloseable {
  private static final Set<TraceEntry.Kind> SHOWN =
      Set.of(TraceEntry.Kind.OUT, TraceEntry.Kind.IN, TraceEntry.Kind.EQM, TraceEntry.Kind.NOTE);

  private final List<TraceEntry> entries = new ArrayList<>();
  private final TraceStream stream;

  TestTrace(Session session, String link) {
    stream =
        session.trace(
            link,
            ready ->
                Stream.generate(ready::poll)
                    .takeWhile(Objects::nonNull)
                    .filter(entry -> SHOWN.contains(entry.kind()))
                    .forEach(entries::add));
  }

  /** The entries since the last call. */
  public List<TraceEntry> take() {
    List<TraceEntry> taken = List.copyOf(entries);
    entries.clear();
    return taken;
  }

  /** What was sent since the last call, in hex. */
  public List<String> takeSent() {
    return take().stream()
        .filter(entry -> entry.kind() == TraceEntry.Kind.OUT)
        .map(TraceEntry::data)
        .toList();
  }

  @Override
  public void close() {
    stream.close();
  }
}
