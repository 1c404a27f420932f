package io.pult.history.internal;

import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.history.HistoryPage;
import io.pult.api.history.HistoryQuery;
import io.pult.api.history.Series;
import io.pult.runtime.HistorySource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Answers a controller's history requests from its state folder, one at a time on a thread of their
 * own.
 */
public final class Archive implements HistorySource {
  static final int MAX_WAITING = 64;

  private final Path folder;
  private final Clock clock;

  /** Its thread ends when it is idle, so there is nothing to close. */
  private final ThreadPoolExecutor reader =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING),
          task -> {
            Thread thread = new Thread(task, "pult-archive-reader");
            thread.setDaemon(true);
            return thread;
          });

  public Archive(Path folder, Clock clock) {
    this.folder = folder;
    this.clock = clock;
  }

  @Override
  public CompletableFuture<HistoryPage> read(Series series, HistoryQuery query) {
    CompletableFuture<HistoryPage> page = new CompletableFuture<>();
    try {
      reader.execute(() -> answer(series, query, page));
    } catch (RejectedExecutionException e) {
      page.completeExceptionally(
          ErrorCode.OVERLOADED.because(
              MAX_WAITING + " history requests are waiting, which is the limit"));
    }
    return page;
  }

  private void answer(Series series, HistoryQuery query, CompletableFuture<HistoryPage> page) {
    try {
      page.complete(ArchiveFolders.own(folder, clock).read(series, query));
    } catch (PultException refusal) {
      page.completeExceptionally(refusal);
    } catch (IOException | RuntimeException e) {
      page.completeExceptionally(
          new PultException(ErrorCode.INTERNAL, String.valueOf(e.getMessage()), e));
    }
  }
}
