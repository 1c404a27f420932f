package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** One session's open requests for history. A page may be megabytes, so they are few. */
final class HistoryRequests {
  static final int MAX_OPEN = 4;

  private final AtomicInteger open = new AtomicInteger();

  @SuppressWarnings("FutureReturnValueIgnored") // Success and failure both end in the answer.
  CompletableFuture<HistoryPage> read(HistorySource source, Series series, HistoryQuery query) {
    if (open.incrementAndGet() > MAX_OPEN) {
      open.decrementAndGet();
      throw ErrorCode.OVERLOADED.because(
          "this connection waits for " + MAX_OPEN + " pages of history, which is the limit");
    }
    CompletableFuture<HistoryPage> answer = new CompletableFuture<>();
    source
        .read(series, query)
        .whenComplete(
            (page, failure) -> {
              open.decrementAndGet();
              if (failure == null) {
                answer.complete(page);
              } else {
                answer.completeExceptionally(
                    failure instanceof PultException
                        ? failure
                        : new PultException(ErrorCode.INTERNAL, failure.toString(), failure));
              }
            });
    return answer;
  }
}
