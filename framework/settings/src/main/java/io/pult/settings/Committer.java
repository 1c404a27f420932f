package io.pult.settings;

import io.pult.api.Numbers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits changes in groups: whatever has gathered while the last commit ran. So a lone write waits
 * for nothing but its own commit. What fails to be saved is kept, and tried again.
 */
final class Committer {
  /** The rest of the promised second is the disk's. */
  static final Duration SYNC_DELAY = Duration.ofMillis(250);

  /** What the writes that wait for one commit may hold in memory. */
  static final long MAX_WAITING_BYTES = 16 << 20;

  private static final int BYTES_OF_A_REQUEST = 512;
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

  private final Storage storage;
  private final Sync sync;
  private final ScheduledThreadPoolExecutor writer = thread("pult-settings");
  private final ScheduledThreadPoolExecutor syncer = thread("pult-settings-sync");
  private final AtomicBoolean syncDue = new AtomicBoolean();

  /** Once the disk has failed a sync, nothing is confirmed ahead of one until it works again. */
  private volatile boolean syncFailed;

  private volatile Consumer<Throwable> onSyncFailure = failure -> {};

  // Only for the writer's thread.
  private final Changes unsaved = new Changes();
  private @Nullable IOException failure;
  private boolean retryDue;

  // Guarded by this.
  private Changes gathered = new Changes();
  private List<CompletableFuture<Boolean>> waiting = new ArrayList<>();
  private long waitingBytes;
  private CompletableFuture<Boolean> caughtUp = new CompletableFuture<>();
  private boolean closed;

  Committer(Storage storage, Sync sync) {
    this.storage = storage;
    this.sync = sync;
  }

  /** Never blocks. The future completes on the writer's thread, in the order of the calls. */
  synchronized CompletableFuture<?> submit(Consumer<Changes> change, long bytes) {
    if (closed) {
      return CompletableFuture.failedFuture(new IOException("the controller is stopping"));
    }
    change.accept(gathered);
    if (waitingBytes >= MAX_WAITING_BYTES) {
      return CompletableFuture.failedFuture(new IOException("the disk does not keep up"));
    } else if (waiting.isEmpty()) {
      writer.execute(this::commit);
    }
    CompletableFuture<Boolean> saved = new CompletableFuture<>();
    waiting.add(saved);
    waitingBytes += BYTES_OF_A_REQUEST + bytes;
    return saved;
  }

  /** Completes when all that has been submitted so far is saved, however many tries that takes. */
  synchronized CompletableFuture<?> caughtUp() {
    if (!closed && waiting.isEmpty()) {
      writer.execute(this::commitIfRecovered);
    }
    return caughtUp;
  }

  void onSyncFailure(Consumer<Throwable> listener) {
    onSyncFailure = listener;
  }

  /** Saves and syncs what is left, and closes the storage. */
  void close(Duration timeout) throws IOException {
    CompletableFuture<Optional<IOException>> end;
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      end = CompletableFuture.supplyAsync(this::finish, writer);
    }
    Optional<IOException> problem =
        end.completeOnTimeout(
                Optional.of(
                    new IOException("the disk has not answered for " + Numbers.format(timeout))),
                timeout.toNanos(),
                TimeUnit.NANOSECONDS)
            .join();
    if (problem.isPresent()) {
      throw new IOException(
          "the last settings may not be saved: " + problem.get().getMessage(), problem.get());
    }
  }

  private void commitIfRecovered() {
    if (failure == null) {
      commit();
    }
  }

  private void commit() {
    List<CompletableFuture<Boolean>> group;
    CompletableFuture<Boolean> all;
    synchronized (this) {
      unsaved.append(gathered);
      gathered = new Changes();
      group = waiting;
      waiting = new ArrayList<>();
      waitingBytes = 0;
      all = caughtUp;
    }
    IOException failed = attempt();
    if (failed != null && failure == null) {
      LOG.error("settings are not saved: {}; trying again each second", failed.getMessage());
    } else if (failed == null && failure != null) {
      LOG.info("settings are saved again, also those that had to wait");
    }
    failure = failed;
    // Dependents take a device's lock, under which submit is called, so this must hold none.
    if (failed != null) {
      group.forEach(saved -> saved.completeExceptionally(failed));
      retryLater();
      return;
    }
    group.forEach(saved -> saved.complete(true));
    synchronized (this) {
      if (!gathered.isEmpty()) {
        return;
      }
      caughtUp = new CompletableFuture<>();
    }
    all.complete(true);
  }

  private @Nullable IOException attempt() {
    try {
      boolean changed = !unsaved.isEmpty();
      if (changed) {
        storage.commit(unsaved);
      }
      if (syncFailed || (changed && sync == Sync.ALWAYS)) {
        storage.sync();
        syncFailed = false;
      } else if (changed && syncDue.compareAndSet(false, true)) {
        var unused = syncer.schedule(this::syncBehind, SYNC_DELAY.toNanos(), TimeUnit.NANOSECONDS);
      }
      unsaved.forgotten.clear();
      unsaved.rows.clear();
      return null;
    } catch (IOException e) {
      return e;
    } catch (RuntimeException e) {
      return new IOException(e.toString(), e);
    }
  }

  private void retryLater() {
    if (!retryDue) {
      retryDue = true;
      var unused =
          writer.schedule(
              () -> {
                retryDue = false;
                commit();
              },
              1,
              TimeUnit.SECONDS);
    }
  }

  private void syncBehind() {
    syncDue.set(false);
    try {
      storage.sync();
    } catch (IOException e) {
      syncFailed = true;
      LOG.error("saved settings have not reached the disk: {}", e.getMessage());
      onSyncFailure.accept(e);
      synchronized (this) {
        if (!closed) {
          // It syncs, and goes on trying if that fails too.
          writer.execute(this::commitIfRecovered);
        }
      }
    }
  }

  private Optional<IOException> finish() {
    try (storage) {
      commit();
      syncer.shutdown();
      syncer.awaitTermination(1, TimeUnit.MINUTES);
      storage.sync();
      return Optional.ofNullable(failure);
    } catch (IOException e) {
      return Optional.of(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of(new IOException("saving was interrupted", e));
    } finally {
      writer.shutdown();
    }
  }

  private static ScheduledThreadPoolExecutor thread(String name) {
    ScheduledThreadPoolExecutor executor =
        new ScheduledThreadPoolExecutor(
            1,
            work -> {
              Thread thread = new Thread(work, name);
              thread.setDaemon(true);
              return thread;
            });
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    executor.prestartCoreThread();
    return executor;
  }
}
