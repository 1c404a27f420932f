package io.pult.runtime.internal.model;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.Field;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Display;
import io.pult.api.model.Resource;
import io.pult.api.model.Task;
import io.pult.api.model.Usr;
import io.pult.runtime.internal.table.Cell;
import io.pult.runtime.internal.table.Counter;
import io.pult.runtime.internal.table.Layout;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that a model declared, with what the runtime adds. It does not change once it is sealed. */
public final class Definition {
  /** An on-site display. */
  public record DisplayDef(
      String name, String description, List<Field> parameters, Display display) {}

  /** A resource, with its cell and its USR. */
  public record ResourceDef(Resource resource, CellDef cell, Usr.OwnerLost ownerLost) {}

  /** A model's simulated hardware and its panel. */
  public record Simulator(
      Class<?> bus, BiFunction<Object, DeviceSpec, Object> plugIn, DeviceModel<?> panel) {}

  /** The EQMs that a model may add to the runtime's own work. */
  public enum Hook {
    STARTUP,
    COLD_START,
    WARM_START,
    SHUTDOWN,
    STATUS_READ
  }

  String name = "";
  int number = 255;
  String description = "";
  List<String> versions = List.of();
  @Nullable Addressing addressing;
  boolean eventMode;
  boolean holdsErrors;
  int warningMask;
  List<String> statusBits = List.of();
  @Nullable Simulator simulator;
  final List<Option<?>> options = new ArrayList<>();
  final List<Consumer<DeviceSpec>> validations = new ArrayList<>();
  final Map<String, Function<DeviceSpec, DataInfo>> refinements = new LinkedHashMap<>();
  final List<CellDef> cells = new ArrayList<>();
  final Map<String, CellDef> cellsByName = new HashMap<>();
  final List<Form> forms = new ArrayList<>();
  final Map<String, Map<Action, Form>> formsByName = new HashMap<>();
  final List<EqmDef> eqms = new ArrayList<>();
  final Map<Hook, EqmDef> hooks = new EnumMap<>(Hook.class);
  final Map<String, ResourceDef> resources = new LinkedHashMap<>();
  final List<DisplayDef> displays = new ArrayList<>();
  private @Nullable Layout layout;

  Definition() {}

  public String name() {
    return name;
  }

  public int number() {
    return number;
  }

  public String description() {
    return description;
  }

  /** Of the USRs, the EQMs and the variant; empty if the model names none. */
  public List<String> versions() {
    return versions;
  }

  public Optional<Addressing> addressing() {
    return Optional.ofNullable(addressing);
  }

  public boolean eventMode() {
    return eventMode;
  }

  public boolean holdsErrors() {
    return holdsErrors;
  }

  public int warningMask() {
    return warningMask;
  }

  public List<String> statusBits() {
    return statusBits;
  }

  public Optional<Simulator> simulator() {
    return Optional.ofNullable(simulator);
  }

  public List<Option<?>> options() {
    return options;
  }

  public List<CellDef> cells() {
    return cells;
  }

  public List<Form> forms() {
    return forms;
  }

  public List<EqmDef> eqms() {
    return eqms;
  }

  public Optional<EqmDef> hook(Hook hook) {
    return Optional.ofNullable(hooks.get(hook));
  }

  public Collection<ResourceDef> resources() {
    return resources.values();
  }

  public List<DisplayDef> displays() {
    return displays;
  }

  public Layout layout() {
    return Objects.requireNonNull(layout);
  }

  /** The forms of an upper-case name; empty if there is no such property. */
  public Map<Action, Form> forms(String property) {
    return formsByName.getOrDefault(property, Map.of());
  }

  public CellDef cell(String property) {
    CellDef cell = cellsByName.get(property);
    if (cell == null) {
      throw new IllegalArgumentException(
          "model " + name + " has no setting, reading or store " + property);
    }
    return cell;
  }

  public ResourceDef resource(Resource resource) {
    ResourceDef found = resources.get(resource.name());
    if (found == null) {
      throw new IllegalArgumentException(
          "model " + name + " has not declared the resource " + resource.name());
    }
    return found;
  }

  public EqmDef task(Task task) {
    for (EqmDef eqm : eqms) {
      if (eqm.scheduled && eqm.name().equals(task.name())) {
        return eqm;
      }
    }
    throw new IllegalArgumentException(
        "model " + name + " has not declared the task " + task.name());
  }

  /** Runs the model's checks of a device, and gives the data of each property that it refines. */
  public Map<String, DataInfo> refine(DeviceSpec device) {
    validations.forEach(check -> check.accept(device));
    Map<String, DataInfo> refined = new HashMap<>();
    refinements.forEach((property, refinement) -> refined.put(property, refinement.apply(device)));
    return Map.copyOf(refined);
  }

  void seal() {
    List<Cell> placed = new ArrayList<>();
    int offset = eqms.size() * Counter.SIZE;
    for (CellDef def : cells) {
      Cell cell =
          new Cell(
              def.name(),
              def.info().data().type(),
              def.info().data().maxCount(),
              def.info().slave(),
              offset);
      placed.add(cell);
      offset += cell.size();
    }
    layout = new Layout(name, eqms.stream().map(EqmDef::name).toList(), placed);
  }
}
