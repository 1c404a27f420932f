package io.pult.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pult.api.Value;
import io.pult.runtime.SettingsStore;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CommitterTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Disk disk = new Disk();

  /** Records what it is asked, and does each step only when it is let through. */
  private static final class Disk implements Storage {
    final List<String> steps = new CopyOnWriteArrayList<>();
    final Semaphore commits = new Semaphore(1000);
    final Semaphore syncs = new Semaphore(1000);
    volatile boolean syncFails;

    @Override
    public void commit(Changes changes) {
      steps.add(
          changes.forgotten.keySet()
              + " "
              + changes.rows.values().stream()
                  .map(row -> row.key().device() + "=" + row.value())
                  .sorted()
                  .toList());
      commits.acquireUninterruptibly();
    }

    @Override
    public void sync() throws IOException {
      boolean fails = syncFails;
      steps.add("sync");
      syncs.acquireUninterruptibly();
      if (fails) {
        throw new IOException("Input/output error");
      }
    }

    @Override
    public void close() {
      steps.add("close");
    }

    void awaitStep(String step) {
      await().pollInterval(Duration.ofMillis(5)).atMost(PATIENCE).until(() -> steps.contains(step));
    }
  }

  @Test
  void whatGathersDuringACommitIsOneCommitAndIsConfirmedInOrder() throws IOException {
    Committer committer = stuckInItsFirstCommit();
    List<Integer> confirmed = new CopyOnWriteArrayList<>();
    for (int i = 1; i <= 1000; i++) {
      int number = i;
      var unused = save(committer, i % 2 == 0 ? "A" : "B", i).thenRun(() -> confirmed.add(number));
    }
    assertThat(confirmed).isEmpty();
    disk.commits.release(10);
    committer.close(PATIENCE);
    assertThat(disk.steps)
        .filteredOn(step -> step.startsWith("["))
        .containsExactly("[] [A=0]", "[] [A=1000, B=999]");
    assertThat(disk.steps).endsWith("sync", "close");
    assertThat(confirmed).hasSize(1000).isSorted();
  }

  @Test
  void forgettingDropsTheEarlierWritesOfItsGroup() throws IOException {
    Committer committer = stuckInItsFirstCommit();
    var unused =
        CompletableFuture.allOf(
            save(committer, "A", 1),
            save(committer, "B", 2),
            committer.submit(changes -> changes.forget("A", "M"), 0),
            committer.submit(changes -> changes.forget("B", "M"), 0),
            save(committer, "B", 3));
    disk.commits.release(10);
    committer.close(PATIENCE);
    assertThat(disk.steps).contains("[A, B] [B=3]");
  }

  @Test
  void aPeriodicSyncFollowsUnaskedAndHoldsUpNoWrite() throws IOException {
    Committer committer = new Committer(disk, Sync.PERIODIC);
    disk.syncs.drainPermits();
    save(committer, "A", 1).join();
    disk.awaitStep("sync");
    assertThat(save(committer, "A", 2)).succeedsWithin(PATIENCE);
    disk.syncs.release(10);
    committer.close(PATIENCE);
  }

  @Test
  void syncAlwaysConfirmsOnlyAfterTheDisk() throws IOException {
    Committer committer = new Committer(disk, Sync.ALWAYS);
    disk.syncs.drainPermits();
    CompletableFuture<?> saved = save(committer, "A", 1);
    disk.awaitStep("sync");
    assertThat(saved).isNotDone();
    disk.syncs.release(10);
    assertThat(saved).succeedsWithin(PATIENCE);
    committer.close(PATIENCE);
  }

  @Test
  void afterAFailedSyncWritesFailUntilTheDiskWorks() throws IOException {
    Committer committer = new Committer(disk, Sync.PERIODIC);
    disk.syncFails = true;
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThatThrownBy(save(committer, "A", 1)::join)
                    .hasMessageContaining("Input/output error"));
    CompletableFuture<?> caughtUp = committer.caughtUp();
    assertThat(caughtUp).isNotDone();
    disk.syncFails = false;
    assertThat(caughtUp).succeedsWithin(PATIENCE);
    committer.close(PATIENCE);
  }

  @Test
  void aHungDiskBoundsTheWaitingWritesAndStillGetsTheNewestValue() {
    Committer committer = stuckInItsFirstCommit();
    long waiting =
        IntStream.rangeClosed(1, 100_000)
            .mapToObj(i -> save(committer, "A", i))
            .filter(saved -> !saved.isDone())
            .count();
    assertThat(waiting).isEqualTo(32_768);
    assertThatThrownBy(() -> committer.close(Duration.ofMillis(10)))
        .hasMessageContaining("the disk has not answered");
    disk.commits.release(10);
    disk.awaitStep("[] [A=100000]");
  }

  private Committer stuckInItsFirstCommit() {
    Committer committer = new Committer(disk, Sync.PERIODIC);
    disk.commits.drainPermits();
    var unused = save(committer, "A", 0);
    disk.awaitStep("[] [A=0]");
    return committer;
  }

  private static CompletableFuture<?> save(Committer committer, String device, long value) {
    return committer.submit(
        changes ->
            changes.save(new Row("M", new SettingsStore.Key(device, "P", -1), Value.of(value))),
        0);
  }
}
