package io.pult.proto.internal;

import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import java.util.Optional;
import java.util.OptionalLong;

/** Maps histories to and from the wire. */
public final class Histories {
  private Histories() {}

  public static Wire.HistoryRequest.Builder encode(HistoryQuery query) {
    return Wire.HistoryRequest.newBuilder()
        .setSinceMicros(query.sinceMicros())
        .setUntilMicros(query.untilMicros())
        .setLimit(query.limit())
        .setContinued(query.continued());
  }

  /** Throws BAD_PARAMETER as the query's constructor does. */
  public static HistoryQuery decode(Wire.HistoryRequest request) {
    return new HistoryQuery(
        request.getSinceMicros(),
        request.getUntilMicros() == 0 ? Long.MAX_VALUE : request.getUntilMicros(),
        request.getLimit() == 0 ? HistoryQuery.MAX_LIMIT : request.getLimit(),
        request.getContinued());
  }

  public static Wire.History encode(HistoryPage page) {
    Wire.History.Builder out =
        Wire.History.newBuilder()
            .setDevice(page.device())
            .setProperty(Descriptions.encode(page.property()));
    page.entries().forEach(entry -> out.addEntries(encode(entry).setRun(entry.run())));
    page.next().ifPresent(next -> out.setNextMicros(next.sinceMicros()));
    return out.build();
  }

  public static HistoryPage decode(Wire.History page, HistoryQuery asked) {
    long next = page.getNextMicros();
    if (page.hasNextMicros() && (next <= asked.sinceMicros() || next > asked.untilMicros())) {
      throw new IllegalArgumentException("its next page is not within the span");
    }
    return new HistoryPage(
        page.getDevice(),
        Descriptions.decode(page.getProperty()),
        Descriptions.map(page.getEntriesList(), Histories::decode),
        page.hasNextMicros() ? Optional.of(asked.from(next)) : Optional.empty());
  }

  /** Leaves the run out, which an archive holds once for many entries. */
  public static Wire.HistoryEntry.Builder encode(HistoryEntry entry) {
    Wire.HistoryEntry.Builder out =
        Wire.HistoryEntry.newBuilder()
            .setTimeMicros(entry.timeMicros())
            .setSequence(entry.sequence());
    if (entry instanceof HistoryEntry.Sample sample) {
      out.setReading(Values.encode(sample.reading())).setProblem(sample.problem());
    } else if (entry instanceof HistoryEntry.Gap gap) {
      Wire.Gap.Builder span =
          Wire.Gap.newBuilder()
              .setReason(Enums.byName(gap.reason(), Wire.Gap.Reason.UNKNOWN))
              .setCount(gap.count());
      gap.untilMicros().ifPresent(span::setUntilMicros);
      out.setGap(span);
    }
    return out;
  }

  /** An entry of a kind that this version does not know becomes a gap. */
  public static HistoryEntry decode(Wire.HistoryEntry entry) {
    if (entry.hasReading()) {
      return new HistoryEntry.Sample(
          entry.getTimeMicros(),
          entry.getRun(),
          entry.getSequence(),
          Values.decode(entry.getReading()),
          entry.getProblem());
    }
    Wire.Gap gap = entry.getGap();
    return new HistoryEntry.Gap(
        entry.getTimeMicros(),
        entry.getRun(),
        entry.getSequence(),
        gap.hasUntilMicros() ? OptionalLong.of(gap.getUntilMicros()) : OptionalLong.empty(),
        Enums.byName(gap.getReason(), GapReason.UNKNOWN),
        gap.getCount());
  }
}
