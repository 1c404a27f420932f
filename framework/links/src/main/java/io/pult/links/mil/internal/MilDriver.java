package io.pult.links.mil.internal;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkTask;
import io.pult.api.link.Priority;
import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Hands each device its card, and turns the levels of the interrupt lines into EQM runs. */
public final class MilDriver implements LinkDriver<MilLink> {
  private final LinkContext context;
  private final MilBus bus;
  private final @Nullable SimulatedBus simulation;
  private final LinkTask sampler;
  private final long pollNanos;

  public MilDriver(LinkContext context, MilBus bus) {
    this.context = context;
    this.bus = new TracedBus(bus, context.tracer());
    this.simulation = bus instanceof SimulatedBus simulated ? simulated : null;
    this.pollNanos = context.spec().option(MilLinkType.INTERRUPT_POLL).toNanos();
    this.sampler = context.task("MIL_Interrupts", Priority.INTERRUPT, this::sample);
    if (simulation != null) {
      simulation.onChange(sampler::trigger);
    }
  }

  @Override
  public MilLink attach(DeviceSpec device) {
    return new Card(bus, device.address().orElse(0));
  }

  @Override
  public Optional<Object> simulation() {
    return Optional.ofNullable(simulation);
  }

  @Override
  public void open() throws IOException {
    bus.open();
    sampler.trigger();
  }

  @Override
  public void close() {
    sampler.cancel();
    bus.close();
  }

  @Override
  public void abort() {
    bus.close();
  }

  /**
   * A line is the OR of all cards, so a second card's request makes no edge. Hence a raised line is
   * reported at every look until it drops.
   */
  private void sample() throws IOException {
    int lines = bus.lines();
    TracedBus.names(lines).forEach(context::interrupt);
    // The simulated bus announces its changes, so its quiet lines need no polling.
    if (lines != 0 || simulation == null) {
      sampler.triggerAt(context.clock().nanos() + pollNanos);
    }
  }
}
