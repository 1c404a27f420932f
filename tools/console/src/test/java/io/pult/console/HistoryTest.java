package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.Action;
import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.history.GapReason;
import io.pult.api.history.HistoryEntry;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.runtime.Session;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  @Test
  void theRouteAsksTheArchiveForTheSpanAndGivesValuesGapsAndTheNextPage() {
    List<Object> asked = new CopyOnWriteArrayList<>();
    try (Hall hall = new Hall()) {
      assertThat(hall.get("api/history/l1/level").body()).contains("keeps no history");
      PropertyInfo form = hall.controller.describe("L1").form("CURRENT", Action.READ);
      hall.controller.serveHistory(
          (series, query) -> {
            asked.addAll(List.of(series, query));
            return CompletableFuture.completedFuture(
                new HistoryPage(
                    "L1",
                    form,
                    List.of(
                        new HistoryEntry.Sample(
                            2_000_000,
                            10,
                            1,
                            new Reading(Value.of(1.5), Quality.GOOD, 2_000_000, 3, 0, 0),
                            ""),
                        new HistoryEntry.Gap(
                            3_000_000, 0, 0, OptionalLong.of(4_000_000), GapReason.DOWN, 0)),
                    Optional.of(query.from(5_000_000))));
          });
      assertThat(
              hall.get(
                      "api/history/l1/current?vacc=3&since=1970-01-01T00:00:01Z&limit=5&continued=1")
                  .body())
          .containsSubsequence(
              "\"value\":1.5",
              "\"gap\":\"down\"",
              "\"until\":\"1970-01-01T00:00:04.000000Z\"",
              "\"next\":\"1970-01-01T00:00:05.000000Z\"");
      assertThat(asked)
          .containsExactly(
              new Series("L1", "CURRENT", Selector.vacc(3)),
              new HistoryQuery(1_000_000, Long.MAX_VALUE, 5, true));
      assertThat(hall.get("api/history/l1/level?since=soon").statusCode()).isEqualTo(400);
      assertThat(hall.get("api/history/l1/level?limit=2001").statusCode()).isEqualTo(400);
    }
  }

  @Test
  void aSessionMayWaitForOnlyAFewPages() {
    CompletableFuture<HistoryPage> slow = new CompletableFuture<>();
    try (Hall hall = new Hall();
        Session session = hall.controller.connect("eager")) {
      hall.controller.serveHistory((series, query) -> slow);
      Supplier<CompletableFuture<HistoryPage>> ask =
          () ->
              session.history(
                  hall.controller.endpoint("L1", "LEVEL"),
                  Selector.NONE,
                  new HistoryQuery(0, 1, 1, false));
      assertThat(Stream.generate(ask).limit(4)).noneMatch(CompletableFuture::isDone);
      assertThatThrownBy(ask::get).hasMessageContaining("4 pages");
      slow.completeExceptionally(ErrorCode.INTERNAL.because("the disk failed"));
      assertThat(ask.get()).isCompletedExceptionally();
    }
  }
}
