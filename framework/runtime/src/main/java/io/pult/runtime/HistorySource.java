package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import java.util.concurrent.CompletableFuture;

/** Where a controller's sessions get the past of a property. */
@FunctionalInterface
public interface HistorySource {
  HistorySource NONE =
      (series, query) ->
          CompletableFuture.failedFuture(
              ErrorCode.WRONG_STATE.because(
                  "this controller keeps no history; the section archive of its configuration would make it"));

  /** Does not block. The future always ends, and fails only with a PultException. */
  CompletableFuture<HistoryPage> read(Series series, HistoryQuery query);
}
