package io.pult.testkit;

import io.pult.api.Clock;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkTask;
import io.pult.api.link.LinkType;
import io.pult.api.link.Priority;
import io.pult.api.link.Tracer;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Comes between the runtime and the drivers, to cut a link or to give it a stand-in. */
final class Cables {
  /** The links that cannot be opened. */
  final Set<String> cut = new HashSet<>();

  private final Map<String, StandIn> standIns;

  Cables(Map<String, StandIn> standIns) {
    this.standIns = Map.copyOf(standIns);
  }

  <L> LinkType<L> wire(LinkType<L> type) {
    return new Type<>(type, this);
  }

  private record Type<L>(LinkType<L> type, Cables cables) implements LinkType<L> {
    @Override
    public String name() {
      return type.name();
    }

    @Override
    public Class<L> api() {
      return type.api();
    }

    @Override
    public List<Option<?>> options() {
      return type.options();
    }

    @Override
    public Addressing addressing() {
      return type.addressing();
    }

    @Override
    public void check(LinkSpec link) {
      type.check(link);
    }

    @Override
    public LinkDriver<L> create(LinkContext context) {
      String link = context.spec().name();
      StandIn standIn = cables.standIns.get(link);
      AtomicBoolean taken = new AtomicBoolean();
      LinkDriver<L> driver =
          type.create(standIn == null ? context : new Context(context, standIn, taken));
      if (standIn != null && !taken.get()) {
        throw new IllegalArgumentException(
            "link "
                + link
                + " is of type "
                + name()
                + ", whose transport this script or trace cannot stand in for");
      }
      return new Driver<>(driver, () -> cables.cut.contains(link));
    }
  }

  private record Driver<L>(LinkDriver<L> driver, BooleanSupplier isCut) implements LinkDriver<L> {
    @Override
    public L attach(DeviceSpec device) {
      return driver.attach(device);
    }

    @Override
    public Optional<Object> simulation() {
      return driver.simulation();
    }

    @Override
    public void open() throws IOException {
      if (isCut.getAsBoolean()) {
        throw new IOException("the test has cut it");
      }
      driver.open();
    }

    @Override
    public void finish() throws IOException {
      driver.finish();
    }

    @Override
    public void close() {
      driver.close();
    }

    @Override
    public void abort() {
      driver.abort();
    }
  }

  private record Context(LinkContext context, StandIn offer, AtomicBoolean taken)
      implements LinkContext {
    @Override
    public <T> Optional<T> standIn(Class<T> transport) {
      Optional<T> found =
          Optional.of(offer.transport(context)).filter(transport::isInstance).map(transport::cast);
      taken.compareAndSet(false, found.isPresent());
      return found;
    }

    @Override
    public LinkSpec spec() {
      return context.spec();
    }

    @Override
    public Clock clock() {
      return context.clock();
    }

    @Override
    public Tracer tracer() {
      return context.tracer();
    }

    @Override
    public void interrupt(String line) {
      context.interrupt(line);
    }

    @Override
    public void interrupt(String device, String line) {
      context.interrupt(device, line);
    }

    @Override
    public LinkTask task(String name, Priority priority, LinkTask.Work work) {
      return context.task(name, priority, work);
    }

    @Override
    public LinkTask simulatorTask(String name, Runnable work) {
      return context.simulatorTask(name, work);
    }

    @Override
    public boolean urgentWaiting() {
      return offer.urgentWaiting(context);
    }

    @Override
    public void failed(IOException cause) {
      context.failed(cause);
    }
  }
}
