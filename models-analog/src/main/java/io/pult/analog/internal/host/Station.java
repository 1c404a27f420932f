package io.pult.analog.internal.host;

import io.pult.analog.TwoWire;
import io.pult.analog.internal.bus.BusOptions;
import io.pult.analog.internal.bus.Control;
import io.pult.api.PultException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One configured node: the link as its model sees it, and what the polls have found out. */
final class Station implements TwoWire {
  /** The messages, and the faults, that wait for the model at most. */
  private static final int MAX_NEWS = 256;

  /** One poll may be lost on the line; a node that misses this many in a row is not there. */
  private static final int MISSES_UNTIL_SILENT = 3;

  private static final long SILENT_POLL_PAUSE = TimeUnit.SECONDS.toNanos(2);

  private final DeviceSpec device;
  private final LinkContext context;
  private final Host host;
  private final List<String> messages = new ArrayList<>();
  private final List<String> faults = new ArrayList<>();
  private int dropped;
  private int misses;
  private long nextPoll;
  private String answer = "";

  Station(DeviceSpec device, LinkContext context, Host host) {
    this.device = device;
    this.context = context;
    this.host = host;
  }

  int address() {
    return device.address().orElseThrow();
  }

  int bufferSize() {
    return device.option(BusOptions.BUFFER);
  }

  String answer() {
    return answer;
  }

  boolean isDueForPoll() {
    return context.clock().nanos() >= nextPoll;
  }

  void polled(boolean answered) {
    boolean before = answersPolls();
    misses = answered ? 0 : Math.min(misses + 1, MISSES_UNTIL_SILENT);
    // Each poll of a silent node costs the others a time-out.
    nextPoll = answersPolls() ? 0 : context.clock().nanos() + SILENT_POLL_PAUSE;
    if (before != answersPolls()) {
      context.interrupt(device.name(), NEWS);
    }
  }

  void deliver(String block) {
    report(messages, block);
  }

  void cutOff(String cause) {
    report(faults, "cut off as master: " + cause);
  }

  @Override
  public void write(String block) throws IOException {
    Control.checkBlock(block, bufferSize());
    host.write(address(), block);
  }

  @Override
  public String read(String request) throws IOException {
    Control.checkBlock(request, bufferSize());
    return host.read(address(), request);
  }

  @Override
  public void broadcast(String block) throws IOException {
    int smallest =
        context.spec().devices().stream()
            .mapToInt(each -> each.option(BusOptions.BUFFER))
            .min()
            .orElseThrow();
    // BEL takes the first place in each buffer.
    Control.checkBlock(block, smallest - 1);
    host.broadcast(block);
  }

  @Override
  public String dump() throws IOException {
    return host.dump(address());
  }

  @Override
  public void resynchronise() throws IOException {
    host.resynchronise();
  }

  @Override
  public boolean probe() throws IOException {
    do {
      try {
        host.sense(address());
        polled(true);
        return true;
      } catch (PultException e) {
        polled(false);
      }
    } while (answersPolls());
    return false;
  }

  @Override
  public boolean answersPolls() {
    return misses < MISSES_UNTIL_SILENT;
  }

  @Override
  public void answerWith(String block) {
    Control.checkBlock(block, bufferSize());
    answer = block;
  }

  @Override
  public News takeNews() {
    if (dropped > 0) {
      faults.add(dropped + " messages or faults were lost, because " + MAX_NEWS + " were waiting");
    }
    News news = new News(messages, faults);
    messages.clear();
    faults.clear();
    dropped = 0;
    return news;
  }

  private void report(List<String> list, String item) {
    if (list.size() < MAX_NEWS) {
      list.add(item);
    } else {
      dropped++;
    }
    context.interrupt(device.name(), NEWS);
  }
}
