package io.pult.analog.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.testkit.TestDevice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LostCharacterTest {
  private static final Map<String, Consumer<Bus>> TRANSFERS =
      Map.of(
          "write", bus -> bus.a.set("BLOCK", "1", "2"),
          "read", bus -> bus.a.params(1, 2).read("BLOCK"),
          "broadcast", bus -> bus.a.set("BROADCAST", "all"),
          "dump", bus -> bus.a.read("DUMP"),
          "message", bus -> bus.panelA.set("SEND", "hi"),
          "question", bus -> bus.panelA.set("ASK", "hi"),
          "relay", bus -> bus.panelA.params('B').set("SEND", "hi"),
          "turnaround", bus -> bus.panelA.params('B').set("ASK", "hi"));

  /** More than the longest of those transfers with a round of polls. */
  private static final int POSITIONS = 44;

  static Stream<Object[]> transfers() {
    return TRANSFERS.keySet().stream()
        .sorted()
        .flatMap(
            name ->
                Stream.of(BusOptions.Polling.values())
                    .map(polling -> new Object[] {name, polling}));
  }

  @ParameterizedTest
  @MethodSource("transfers")
  void theBusIsInOrderAgainAfterALossAtAnyPosition(String transfer, BusOptions.Polling polling) {
    try (Bus bus = new Bus(polling)) {
      for (int position = 1; position <= POSITIONS; position++) {
        bus.panelA.set("LOSE", String.valueOf(position));
        try {
          TRANSFERS.get(transfer).accept(bus);
        } catch (PultException e) {
          assertThat(e.code()).isIn(ErrorCode.TIMEOUT, ErrorCode.HARDWARE);
        }
        bus.pult.advance(Duration.ofMillis(700));

        String where = "character " + position + " of " + bus.traffic();
        assertThat(Bus.number(bus.panelA, "LOSE")).as(where).isZero();
        for (TestDevice node : List.of(bus.a, bus.b)) {
          node.set("TEXT", "no" + position);
          assertThat(Bus.text(node, "TEXT")).as(where).isEqualTo("no" + position);
        }
        assertThat(Bus.text(bus.panelB, "BROADCAST")).as(where).hasSizeLessThanOrEqualTo(3);
        bus.traffic();
      }
    }
  }

  @Test
  void aReadOfBytesNeverGivesWrongDataForALostCharacter() {
    try (Bus bus = new Bus(BusOptions.Polling.GRANT)) {
      List<String> results = new ArrayList<>();
      for (int position = 1; position <= 15; position++) {
        bus.panelA.set("LOSE", String.valueOf(position));
        try {
          results.add(bus.a.params(0x12, 0x34).read("BLOCK").value().toString());
        } catch (PultException e) {
          results.add(e.code().name());
        }
        bus.pult.advance(Duration.ofMillis(500));
      }
      assertThat(results).containsOnly("[18, 52]", "TIMEOUT", "HARDWARE");
    }
  }
}
