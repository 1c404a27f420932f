package io.pult.runtime;

import io.pult.api.DeviceReport;
import io.pult.api.Names;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.TraceEntry;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.table.ErrorLog;
import io.pult.runtime.internal.trace.Facts;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the STATE entries of a trace, and brings a device back to what they say. */
final class Snapshot {
  private final Link link;
  private final Consumer<TraceEntry> out;

  Snapshot(Link link, Consumer<TraceEntry> out) {
    this.link = link;
    this.out = out;
  }

  /** Only for the link's thread, between two pieces of work. */
  void all() {
    Facts facts =
        new Facts()
            .with("state", "link")
            .with("type", link.type.name())
            .with("url", link.spec.url())
            .with("link", Names.of(link.report().state()))
            .with("timing", link.core.timing.isPresent())
            .with("at", link.core.clock.nanos());
    add(link.name(), options(facts, link.spec.options(), link.type.options()));
    link.devices().forEach(unit -> device(unit, false));
  }

  void device(Unit unit, boolean restarts) {
    synchronized (unit.cells) {
      Facts facts =
          new Facts()
              .with("state", restarts ? "restart" : "device")
              .with("model", unit.definition.name());
      unit.spec.address().ifPresent(address -> facts.with("address", address));
      options(facts, unit.spec.options(), unit.model.options());
      options(facts, unit.spec.options(), CommonOptions.DEVICE);
      unit.health.describe(facts);
      unit.lifecycle.describe(facts);
      facts.with(
          "given",
          unit.definition.cells().stream()
              .filter(unit.settings::isGiven)
              .map(CellDef::name)
              .collect(Collectors.joining(",")));
      add(
          unit.name(),
          facts.with("heap", !unit.locals.isEmpty()).with("at", link.core.clock.nanos()));
      ownCells(unit).forEach(cell -> Cells.vaccs(cell).forEach(vacc -> value(unit, cell, vacc)));
      for (ErrorLog.Current error : unit.health.errors().current()) {
        add(
            Traces.label(unit, "error", error.entry().vacc()),
            new Facts()
                .with("state", "error")
                .with("code", error.entry().code())
                .with("eqm", error.eqm())
                .with("text", error.entry().text()));
      }
      for (DeviceReport.Holding part : unit.area.holdings()) {
        add(
            unit.name() + " " + part.resource(),
            new Facts()
                .with("state", "owner")
                .with("index", part.index())
                .with("client", Traces.client(part.owner())));
      }
      unit.jobs().stream()
          .filter(Job::isStarted)
          .forEach(
              job -> add(unit.name() + " " + job.eqm.name(), job.state().with("state", "task")));
    }
  }

  /** Takes a device's first entry. Those that follow tell what differs from an untouched table. */
  static void restore(Unit unit, Facts facts) {
    unit.jobs().forEach(Job::stop);
    unit.owners.releaseAll();
    for (CellDef cell : ownCells(unit).toList()) {
      Cells.vaccs(cell)
          .forEach(
              vacc ->
                  unit.cells.put(cell, vacc, cell.initialOrZero(), untouched(unit, cell), null));
      if (facts.list("given").contains(cell.name())) {
        unit.settings.markGiven(cell);
      }
    }
    unit.health.restore(facts);
    unit.lifecycle.restore(facts);
  }

  private void value(Unit unit, CellDef cell, int vacc) {
    Reading reading = unit.cells.read(cell, vacc);
    if (!reading.value().equals(cell.initialOrZero())
        || reading.quality() != untouched(unit, cell)) {
      add(
          Traces.label(unit, cell.name(), vacc),
          new Facts()
              .with("state", "value")
              .with("value", cell.info().data(), reading.value())
              .with("quality", Names.of(reading.quality())));
    }
  }

  private static Quality untouched(Unit unit, CellDef cell) {
    return cell.role() == CellDef.Role.READING || unit.settings.isSentAtOnce(cell)
        ? Quality.INVALID
        : Quality.GOOD;
  }

  private static Stream<CellDef> ownCells(Unit unit) {
    return unit.definition.cells().stream().filter(cell -> cell.role() != CellDef.Role.SYSTEM);
  }

  /** Defaults go in too, since a later version of the model may have others. */
  private static Facts options(Facts facts, Options set, List<Option<?>> declared) {
    declared.forEach(
        option ->
            set.find(option)
                .ifPresent(value -> facts.with("option." + option.key(), Option.format(value))));
    return facts;
  }

  private void add(String text, Facts facts) {
    out.accept(link.traces.entry(TraceEntry.Kind.STATE, text, facts));
  }
}
