package io.pult.runtime;

import io.pult.api.DataInfo;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.PropertyInfo;
import io.pult.api.config.DeviceSpec;
import io.pult.api.model.Local;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.table.Area;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** One device at run time: its parts, and what they share. */
final class Unit {
  final Core core;
  final DeviceSpec spec;
  final ModelType model;
  final Definition definition;
  final Link link;
  final Area area;
  final Watchers watchers = new Watchers();
  final Cells cells;
  final Health health = new Health(this);
  final Owners owners = new Owners(this);
  final Settings settings = new Settings(this);
  final Lifecycle lifecycle = new Lifecycle(this);

  /** What its EQMs get as their link. */
  final Object hardware;

  /** Whether it is a simulator's front panel, which works whatever becomes of the link. */
  final boolean panel;

  /** Only for the link's thread. */
  final Map<Local<?>, Object> locals = new HashMap<>();

  private final Map<String, DataInfo> refinements;
  private final Map<EqmDef, Job> jobs = new LinkedHashMap<>();

  Unit(Link link, DeviceSpec spec, ModelType model, Area area, Object hardware, boolean panel) {
    this.core = link.core;
    this.link = link;
    this.spec = spec;
    this.model = model;
    this.definition = model.definition;
    this.area = area;
    this.hardware = hardware;
    this.panel = panel;
    this.cells = new Cells(area, definition, core.clock, watchers);
    this.refinements = definition.refine(spec);
    definition.eqms().stream()
        .filter(EqmDef::isScheduled)
        .forEach(eqm -> jobs.put(eqm, new Job(this, eqm)));
  }

  String name() {
    return spec.name();
  }

  CellDef cell(Property<?> property) {
    return definition.cell(property.name());
  }

  Job job(Task task) {
    return Objects.requireNonNull(jobs.get(definition.task(task)));
  }

  Collection<Job> jobs() {
    return jobs.values();
  }

  boolean hasTiming() {
    return core.timing.isPresent() && !panel;
  }

  /** Whether its commands wait for the command event. */
  boolean isInEventMode() {
    return hasTiming()
        && spec.options()
            .find(CommonOptions.MODE)
            .map(CommonOptions.Mode.EVENT::equals)
            .orElse(definition.eventMode());
  }

  /** Whether its EQMs have a link to work with. */
  boolean isLinked() {
    return panel || link.isUp();
  }

  /** The readings that are taken at timing events. */
  Stream<CellDef> pulseReadings() {
    return definition.eqms().stream()
        .filter(eqm -> eqm.event() != EqmDef.NO_EVENT)
        .flatMap(eqm -> Stream.ofNullable(eqm.reads()));
  }

  /** A cell's limits and bounds on this device. */
  DataInfo data(CellDef cell) {
    return refinements.getOrDefault(cell.name(), cell.info().data());
  }

  PropertyInfo info(Form form) {
    return refined(form.info());
  }

  PropertyInfo refined(PropertyInfo info) {
    DataInfo data = refinements.get(info.name());
    if (data == null || data.type() != info.data().type() || data.array() != info.data().array()) {
      return info;
    }
    return new PropertyInfo(
        info.name(),
        info.propertyClass(),
        info.slave(),
        info.parameters(),
        data,
        info.consuming(),
        info.restore(),
        info.description());
  }

  DeviceInfo summary() {
    return new DeviceInfo(
        name(),
        definition.name(),
        spec.link(),
        spec.address(),
        health.state(),
        health.isOnline(),
        description(spec, model));
  }

  DeviceDescription describe() {
    return new DeviceDescription(summary(), definition.forms().stream().map(this::info).toList());
  }

  static String description(DeviceSpec spec, ModelType model) {
    return spec.options().find(CommonOptions.DESCRIPTION).orElse(model.description());
  }
}
