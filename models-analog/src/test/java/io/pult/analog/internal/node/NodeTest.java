package io.pult.analog.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.analog.internal.bus.BusOptions;
import io.pult.links.stream.SimulatedLine;
import io.pult.testkit.VirtualClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** One node against characters as the host would send them. */
class NodeTest implements Application {
  private final VirtualClock clock = new VirtualClock();
  private final SimulatedLine line = new SimulatedLine(clock, BusOptions.LINE);
  private final Node node = new Node(new SimulatedBus(line, BusOptions.LINE), 'A', 4, this);
  private final List<String> calls = new ArrayList<>();

  private int hear(String characters) {
    characters.chars().forEach(character -> node.receive((char) character));
    clock.advance(Duration.ofMillis(10));
    line.catchUp();
    return node.comsta();
  }

  @Test
  void eachEndOfABlockHasItsHandlerWhichAnEmptyBufferSkips() {
    hear("sA\r1\r2\027sA\r\027sA\r3\004sA\r4\005");
    assertThat(calls).containsExactly("slave 1", "etb 2", "eot 3", "enq 4", "enq master");
  }

  @Test
  void anotherNodesDataIsNeverTakenForACommand() {
    assertThat(hear("sB\r")).isEqualTo(0x08);
    assertThat(hear("sA\r\007x\r")).isEqualTo(0x08);
    assertThat(hear("\004")).isZero();
    assertThat(calls).isEmpty();
  }

  @Test
  void aMasterBecomesSlaveOnlyWhenItHearsItsOwnEnq() {
    node.requestBus();
    assertThat(hear("rA\r")).isEqualTo(0x01);
    assertThat(hear("mA\r")).isEqualTo(0x03);
    node.send("sB\rq\005");
    assertThat(hear("sB\rq")).isEqualTo(0x18);
    assertThat(hear("\005")).isEqualTo(0x24);
    assertThat(hear("7\004")).isZero();
    assertThat(calls).containsExactly("master", "turnaround 7");
  }

  @Test
  void aBlockTooLongForTheBufferIsDropped() {
    hear("sA\r12345\r1234\r");
    assertThat(calls).containsExactly("overflow", "slave 1234");
  }

  @Test
  void afterEmCharactersGoToTheDiagnosticBufferAndTheHalfBlockIsNotEvaluated() {
    assertThat(hear("sA\r12\031")).isEqualTo(0x84);
    assertThat(hear("test\r\004")).isZero();
    hear("\007go\r");
    assertThat(calls).containsExactly("disconnect test", "broadcast go");
  }

  @Override
  public void slaveAction(String block) {
    calls.add("slave " + block);
  }

  @Override
  public void enqSlaveAction(String block) {
    calls.add("enq " + block);
  }

  @Override
  public void etbAction(String block) {
    calls.add("etb " + block);
  }

  @Override
  public void eotAction(String block) {
    calls.add("eot " + block);
  }

  @Override
  public void turnaroundSlaveAction(String block) {
    calls.add("turnaround " + block);
  }

  @Override
  public void overflowAction() {
    calls.add("overflow");
  }

  @Override
  public void masterAction() {
    calls.add("master");
  }

  @Override
  public void enqMasterAction() {
    calls.add("enq master");
  }

  @Override
  public void broadcastAction(String block) {
    calls.add("broadcast " + block);
  }

  @Override
  public void disconnectAction(String block) {
    calls.add("disconnect " + block);
  }
}
