package io.pult.workcell.internal.bus;

import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.workcell.internal.bus.BusSettings.Wiring;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/**
 * Finds out who interrupts: group 0 first, and within a group as its daisy chain decides. One run
 * serves one station, so that urgent work gets in between.
 */
final class Interrupts {
  private static final long STUCK_PAUSE = TimeUnit.SECONDS.toNanos(1);

  private final Bus bus;
  private final List<Group> groups =
      IntStream.range(0, StationId.GROUPS).mapToObj(Group::new).toList();
  private final LinkTask task;
  private final boolean polled;
  private final boolean announced;

  Interrupts(Bus bus, Line line) {
    this.bus = bus;
    task = bus.context.task("identify", Priority.INTERRUPT, this::run);
    polled = bus.settings.interrupts() == Wiring.POLLED;
    announced = !polled && line.onRequest(task::trigger);
  }

  Group group(int number) {
    return groups.get(number);
  }

  void start() {
    task.trigger();
  }

  private void run() throws IOException {
    int lines = polled ? 0 : bus.wire.requests();
    for (Group group : groups) {
      if (polled ? poll(group) : watch(group, ((lines >> group.number) & 1) != 0)) {
        task.trigger();
        return;
      }
    }
    if (!announced || groups.stream().anyMatch(group -> group.stuck)) {
      task.triggerAt(now() + bus.settings.interruptPoll().toNanos());
    }
  }

  /** Returns whether to look again at once. */
  private boolean poll(Group group) throws IOException {
    return group.members.stream().anyMatch(Station::isAnswering) && identify(group);
  }

  /** Returns whether to look again at once. */
  private boolean watch(Group group, boolean active) throws IOException {
    if (!active || group.members.isEmpty()) {
      atRest(group);
      return false;
    } else if (group.stuck && now() < group.nextLook) {
      return false;
    } else if (identify(group)) {
      group.fruitless = 0;
    } else if (++group.fruitless > bus.settings.retries() + 1) {
      group.nextLook = now() + STUCK_PAUSE;
      markStuck(group, true);
    }
    return true;
  }

  /** Returns whether a request was found and dealt with. */
  private boolean identify(Group group) throws IOException {
    try {
      Station station = find(group, bus.protocol.identify(group.number));
      if (station.confirmRequest()) {
        serve(station);
        return true;
      } else if (!polled) {
        station.count(LineError.Kind.SPURIOUS);
      }
      if (polled || group.stuck) {
        group.members.forEach(member -> member.burst = 0);
      }
    } catch (LineError e) {

      bus.wire.settle(e);
    }
    return false;
  }

  private void serve(Station station) throws IOException, LineError {
    Group group = station.group;
    if (!group.members.contains(station)) {
      station.silence();
      group.stranger = station.id();
      bus.context.interrupt(group.members.get(0).name(), Bus.TROUBLE);

    } else if (station.burst >= bus.settings.interruptLimit()) {
      station.storming = true;
      bus.context.interrupt(station.name(), Bus.TROUBLE);
      station.silence();
    } else {
      // The request is real, so it counts even if its acknowledgement goes unconfirmed.
      station.burst++;
      station.served++;
      bus.context.interrupt(station.name(), Bus.REQUEST);
      station.acknowledge();
    }
  }

  private Station find(Group group, StationId id) {
    return group.members.stream()
        .filter(member -> member.id().equals(id))
        .findFirst()
        .orElseGet(() -> new Station(bus, group, id, ""));
  }

  private void atRest(Group group) {
    group.fruitless = 0;
    group.members.forEach(member -> member.burst = 0);
    markStuck(group, false);
  }

  private void markStuck(Group group, boolean stuck) {
    if (group.stuck != stuck) {
      group.stuck = stuck;
      group.members.forEach(member -> bus.context.interrupt(member.name(), Bus.TROUBLE));
    }
  }

  private long now() {
    return bus.context.clock().nanos();
  }
}
