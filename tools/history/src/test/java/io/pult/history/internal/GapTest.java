package io.pult.history.internal;

import static io.pult.history.internal.Past.at;
import static io.pult.history.internal.Past.chunks;
import static io.pult.history.internal.Past.offer;
import static io.pult.history.internal.Past.read;
import static io.pult.history.internal.Past.store;
import static io.pult.history.internal.Past.take;
import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.Value;
import io.pult.api.history.HistoryQuery;
import io.pult.proto.internal.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GapTest {
  @TempDir Path folder;
  private final Spool spool = Past.spool(1_000_000);

  @Test
  void missedUpdatesAreAGapWithTheirNumber() throws IOException {
    offer(spool, 1, 0);
    offer(spool, 5, 3);
    store(folder, take(spool));
    assertThat(read(folder, 0, 6)).containsExactly("not_recorded 0..1", "1", "missed 1..5 3", "5");
  }

  @Test
  void aFullBufferKeepsTheOldestAndEndsItsGapWithThePresentValue() throws IOException {
    Spool small = Past.spool(2 * Track.cost(Value.of(1)));
    for (int second = 1; second <= 6; second++) {
      offer(small, second, 0);
    }
    store(folder, take(small));
    small.collected(at(9));
    store(folder, take(small));
    assertThat(read(folder, 1, 10)).containsExactly("1", "2", "buffer_full 3..9 4", "6");
  }

  @Test
  void anOpenOverflowIsNotPassedOffAsAQuietTime() throws IOException {
    Spool small = Past.spool(Track.cost(Value.of(1)));
    offer(small, 1, 0);
    offer(small, 2, 0);
    small.collected(at(100));
    store(folder, take(small));
    assertThat(read(folder, 1, 100)).containsExactly("1", "silent 1..");
  }

  @Test
  void aFullDiskLosesNothingThatFitsTheBufferAndNamesTheRest() throws IOException {
    Spool small = Past.spool(500 * Track.cost(Value.of(1)));
    AtomicLong free = new AtomicLong(64 << 20);
    try (ArchiveFile file = new ArchiveFile(folder, Past.ALL, Past.clock(0), free::get)) {
      Feeder feeder = new Feeder("file", small, file);
      offer(small, 0, 0);
      assertThat(feeder.turn()).isTrue();
      free.decrementAndGet();
      LongStream.rangeClosed(1, 490).forEach(second -> offer(small, second, 0));
      assertThat(feeder.turn()).isFalse();
      LongStream.rangeClosed(491, 600).forEach(second -> offer(small, second, 0));
      free.incrementAndGet();
      assertThat(feeder.turn()).isTrue();
      offer(small, 601, 0);
      assertThat(feeder.turn()).isTrue();
    }
    assertThat(read(folder, 0, 602))
        .hasSize(503)
        .endsWith("499", "500", "disk_full 501..601 100", "601");
  }

  @Test
  void aStopAndAKillAreToldApartAndAQuietTimeIsNoGap() throws IOException {
    store(folder, chunks(spool, 1));
    spool.stop(at(100));
    store(folder, take(spool));
    assertThat(read(folder, 1, 101)).containsExactly("1", "stopped 100..");

    Spool killed = Past.spool(1_000_000);
    store(folder, chunks(killed, 200));
    killed.collected(at(290));
    store(folder, take(killed));
    assertThat(read(folder, 250, 300)).containsExactly("200");
    assertThat(read(folder, 250, 400)).containsExactly("200", "silent 290..");

    store(folder, chunks(Past.spool(1_000_000), 500));
    assertThat(read(folder, 1, 501))
        .containsExactly("1", "stopped 100..200", "200", "down 290..500", "500");
    assertThat(read(folder, 300, 501)).containsExactly("down 290..500", "500");
    assertThat(read(folder, new HistoryQuery(at(120), at(130), 10, false), 501))
        .containsExactly("stopped 100..200");
  }

  @Test
  void lostChunksShowAtTheStartInTheMiddleAndAtTheEnd() throws IOException {
    List<Topics.Chunk> chunks = chunks(spool, 1, 2, 3, 4, 5, 6);
    spool.stop(at(7));
    store(folder, List.of(chunks.get(1), chunks.get(4), take(spool).get(0)));
    assertThat(read(folder, 1, 8))
        .containsExactly("lost 1..2 1", "2", "lost 2..5 2", "5", "lost 5..7 1", "stopped 7..");
  }

  @Test
  void twoControllersWithOneNameAreNotMixedInSilence() throws IOException {
    store(folder, chunks(spool, 1, 3));
    store(folder, chunks(Past.spool(1_000_000), 2));
    assertThat(read(folder, 1, 4)).containsExactly("1", "overlap 2..2", "2", "overlap 3..3", "3");
  }

  @Test
  void aClockThatIsSetBackLosesNoValueAndKeepsTheNewTimes() throws IOException {
    offer(spool, 1000, 0);
    offer(spool, 10, 0);
    store(folder, take(spool));
    assertThat(read(folder, 10, 11))
        .containsExactly("10", "down 10..1000", "1000", "stopped 1000..");
  }

  @Test
  void anUnchangedValueIsRepeatedEachHour() throws IOException {
    offer(spool, 1, 0);
    spool.collected(at(3600));
    spool.collected(at(3601));
    store(folder, take(spool));
    assertThat(read(folder, 1, 3602)).containsExactly("1", "1");
  }

  @Test
  void chunksSpreadAndRepeatedOverArchiversReadWholeAtAnyPageSize() throws IOException {
    Random random = new Random(7);
    List<Topics.Chunk> all = chunks(spool, LongStream.rangeClosed(1, 20).toArray());
    all.remove(9);
    all.addAll(chunks(Past.spool(1_000_000), 30, 31));
    for (int archiver = 0; archiver < 3; archiver++) {
      List<Topics.Chunk> share = new ArrayList<>();
      for (int i = 0; i < all.size(); i++) {
        share.addAll(
            Collections.nCopies((i % 3 == archiver ? 1 : 0) + random.nextInt(2), all.get(i)));
      }
      Collections.shuffle(share, random);
      store(folder.resolve("a" + archiver), share);
    }
    List<String> whole =
        new ArrayList<>(
            LongStream.rangeClosed(1, 20)
                .mapToObj(second -> second == 10 ? "lost 9..11 1" : Long.toString(second))
                .toList());
    whole.addAll(List.of("down 20..30", "30", "31"));
    for (int limit : new int[] {1, 2, 3, 9, 19, 100}) {
      assertThat(read(folder, new HistoryQuery(at(1), Long.MAX_VALUE, limit, false), 32))
          .isEqualTo(whole);
    }
  }
}
