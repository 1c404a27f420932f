package io.pult.runtime.internal.model;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Restore;
import io.pult.api.Value;
import io.pult.api.model.Eqm;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Adds cells, forms and EQMs to a definition, and refuses what cannot work. */
public final class Registry {
  static final int MAX_CELLS = 256;
  static final int MAX_EQMS = 256;

  private static final Set<String> STANDARD =
      Set.of(
          "POWER",
          "STATUS",
          "INIT",
          "RESET",
          "VERSION",
          "INFOSTAT",
          "ACTIV",
          "COPYSET",
          "EQMERROR");

  final Definition definition = new Definition();
  private boolean standardAllowed;

  Registry() {}

  /** Declares one of the runtime's own text cells. */
  public CellDef systemCell(String name, int maxBytes) {
    return add(
        new PropertyInfo(
            name,
            PropertyClass.R,
            false,
            List.of(),
            DataInfo.of(DataType.TEXT, false, 0, maxBytes),
            false,
            Restore.NEVER,
            ""),
        CellDef.Role.SYSTEM,
        Optional.empty());
  }

  public CellDef cell(Property<?> property, CellDef.Role role) {
    PropertyInfo info = property.info(Action.READ);
    require(info.data().type() != DataType.NONE, info, "a call has no value to keep");
    require(
        info.parameters().isEmpty(),
        info,
        "a value in the table has no parameters; serve them with read, write, query or command");
    require(!info.consuming(), info, "only a read USR can consume");
    require(
        role != CellDef.Role.READING || info.restore() == Restore.NEVER,
        info,
        "a reading is not restored");
    try {
      return add(info, role, property.initialValue().map(info::check));
    } catch (PultException e) {
      throw new IllegalArgumentException(
          "property " + info.name() + " has a wrong initial value: " + e.getMessage(), e);
    }
  }

  /** Declares a cell with a read form. */
  public CellDef readable(Property<?> property, CellDef.Role role) {
    CellDef cell = cell(property, role);
    form(property, Action.READ, Form.Kind.CELL).cell = cell;
    return cell;
  }

  /** Declares a form that an EQM serves. */
  public Form served(
      Property<?> property,
      Action action,
      Form.Kind kind,
      String eqm,
      Eqm.Write<Object, Value> work) {
    Form form = form(property, action, kind);
    form.eqm = eqm(Task.named(eqm), device -> work.run(device, Value.NONE));
    form.work = work;
    return form;
  }

  /** Declares INIT or RESET. */
  public void start(Property<Void> property, Form.Kind kind) {
    form(property, Action.CALL, kind).timeoutNanos = Duration.ofSeconds(10).toNanos();
  }

  /** Gives a hook an EQM, unless the model has. */
  public void hookOrElse(Definition.Hook hook, String name, Eqm<Object> body) {
    if (!definition.hooks.containsKey(hook)) {
      definition.hooks.put(hook, eqm(Task.named(name), body));
    }
  }

  public Definition definition() {
    return definition;
  }

  Form form(Property<?> property, Action action, Form.Kind kind) {
    Form form = new Form(property.info(action), kind);
    PropertyInfo info = form.info;
    requireOwnName(info);
    require(
        (action == Action.CALL) == (info.data().type() == DataType.NONE),
        info,
        "a call has no data, and a read or write must have some");
    require(!info.consuming() || kind == Form.Kind.USR, info, "only a read USR can consume");
    require(
        definition
                .formsByName
                .computeIfAbsent(info.name(), name -> new EnumMap<>(Action.class))
                .putIfAbsent(action, form)
            == null,
        info,
        "its " + Names.of(action) + " form is declared twice");
    definition.forms.add(form);
    return form;
  }

  EqmDef eqm(Task task, Eqm<Object> body) {
    if (definition.eqms.size() == MAX_EQMS || task.name().isBlank() || task.name().length() > 64) {
      throw new IllegalArgumentException(
          "EQM "
              + Names.quote(task.name())
              + ": a model has up to "
              + MAX_EQMS
              + " EQMs, with names of 1 to 64 characters");
    }
    EqmDef eqm = new EqmDef(definition.eqms.size(), task, body);
    definition.eqms.add(eqm);
    return eqm;
  }

  /** Runs declarations that may use the names of the mandatory properties. */
  <T> T standard(Supplier<T> declarations) {
    standardAllowed = true;
    try {
      return declarations.get();
    } finally {
      standardAllowed = false;
    }
  }

  private CellDef add(PropertyInfo info, CellDef.Role role, Optional<Value> initial) {
    requireOwnName(info);
    require(
        definition.cells.size() < MAX_CELLS,
        info,
        "a model has up to " + MAX_CELLS + " values in the table");
    CellDef cell = new CellDef(definition.cells.size(), info, role, initial);
    require(
        definition.cellsByName.putIfAbsent(info.name(), cell) == null,
        info,
        "it is declared twice");
    definition.cells.add(cell);
    return cell;
  }

  private void requireOwnName(PropertyInfo info) {
    require(
        standardAllowed || !STANDARD.contains(info.name()),
        info,
        "the runtime supplies it; a model adds to it through power, status and the start EQMs");
  }

  private static void require(boolean condition, PropertyInfo info, String rule) {
    Declarations.require(condition, info.name(), rule);
  }
}
