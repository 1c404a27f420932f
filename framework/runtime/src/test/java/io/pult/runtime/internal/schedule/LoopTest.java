package io.pult.runtime.internal.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Clock;
import io.pult.api.link.Priority;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LoopTest {
  private long now;
  private final List<String> ran = new ArrayList<>();
  private final Loop loop =
      new Loop(
          "test",
          new Clock() {
            @Override
            public long nanos() {
              return now;
            }

            @Override
            public long wallMicros() {
              return 0;
            }

            @Override
            public void sleepUntil(long nanos) {
              now = nanos;
            }
          });

  private Work work(Priority priority, String name) {
    return Work.of(priority, () -> ran.add(name));
  }

  private void flood(Priority priority) {
    loop.submit(
        Work.of(
            priority,
            () -> {
              ran.add(priority.name());
              flood(priority);
            }));
  }

  private void runAll() {
    while (loop.runOne()) {}
  }

  @Test
  void runsByPriorityThenByArrival() {
    loop.submit(work(Priority.PERIODIC, "periodic"));
    loop.submit(work(Priority.COMMAND, "first command"));
    loop.submit(work(Priority.COMMAND, "second command"));
    loop.submit(work(Priority.INTERRUPT, "interrupt"));
    loop.submit(work(Priority.EVENT, "event"));
    loop.submit(work(Priority.URGENT, "stop"));
    runAll();
    assertThat(ran)
        .containsExactly(
            "stop", "event", "interrupt", "first command", "second command", "periodic");
  }

  @Test
  void noClassStarvesWhenAllAreFlooded() {
    Stream.of(Priority.values()).forEach(this::flood);
    IntStream.range(0, 200).forEach(i -> loop.runOne());
    assertThat(ran).contains("URGENT", "EVENT", "INTERRUPT", "COMMAND", "PERIODIC");
    assertThat(Collections.frequency(ran, "URGENT")).isGreaterThan(180);
  }

  @Test
  void urgentWorkIsNextHoweverLongOthersHaveWaited() {
    flood(Priority.INTERRUPT);
    flood(Priority.COMMAND);
    flood(Priority.PERIODIC);
    for (int i = 0; i < 100; i++) {
      IntStream.range(0, i).forEach(n -> loop.runOne());
      loop.submit(work(Priority.URGENT, "stop"));
      loop.runOne();
      assertThat(ran).last().isEqualTo("stop");
    }
  }

  @Test
  void workIsPendingAtMostOnce() {
    Work work = work(Priority.COMMAND, "once");
    loop.submitAt(work, 10);
    loop.submit(work);
    loop.submit(work);
    now = 20;
    runAll();
    assertThat(ran).containsExactly("once");
  }

  @Test
  void timedWorkWaitsAndCanBeCancelled() {
    Work cancelled = work(Priority.COMMAND, "cancelled");
    loop.submitAt(cancelled, 5);
    loop.submitAt(work(Priority.COMMAND, "later"), 10);
    loop.cancel(cancelled);
    now = 9;
    assertThat(loop.runOne()).isFalse();
    assertThat(loop.nextDue()).isEqualTo(10);
    now = 10;
    runAll();
    assertThat(ran).containsExactly("later");
  }

  @Test
  void aThreadMissesNoWakeUp() throws Exception {
    Loop threaded = new Loop("threaded", Clock.SYSTEM);
    threaded.start();
    int done = 0;
    for (int i = 0; i < 5000; i++) {
      CompletableFuture<Integer> result = new CompletableFuture<>();
      threaded.submit(Work.of(Priority.COMMAND, () -> result.complete(1)));
      done += result.get(60, TimeUnit.SECONDS);
    }
    threaded.stop();
    assertThat(done).isEqualTo(5000);
  }
}
