package io.pult.runtime.internal.model;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.Restore;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import io.pult.api.model.Command;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Display;
import io.pult.api.model.Eqm;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Resource;
import io.pult.api.model.Standard;
import io.pult.api.model.Task;
import io.pult.api.model.Usr;
import io.pult.runtime.internal.table.Layout;
import io.pult.runtime.internal.table.OwnerList;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Takes a model's declarations. The runtime holds links as Object, so this is where L is erased.
 */
public final class Declarations implements Model<Object> {
  private final Registry registry = new Registry();
  private final Definition definition = registry.definition;

  private Declarations() {}

  /**
   * Collects what a model declares, then what the runtime adds.
   *
   * @throws IllegalArgumentException naming a wrong declaration
   */
  @SuppressWarnings("unchecked") // Each EQM gets the link of the type that its model names.
  public static Definition of(DeviceModel<?> model, BiConsumer<Model<Object>, Registry> mandatory) {
    Declarations declarations = new Declarations();
    ((DeviceModel<Object>) model).define(declarations);
    Definition definition = declarations.definition;
    if (definition.name.isEmpty()) {
      throw new IllegalArgumentException("it has no name: call model.name(...) in define");
    }
    definition
        .refinements
        .keySet()
        .forEach(
            name ->
                require(!definition.forms(name).isEmpty(), name, "it is refined but not declared"));
    return declarations.registry.standard(
        () -> {
          mandatory.accept(declarations, declarations.registry);
          definition.seal();
          return definition;
        });
  }

  @Override
  public void name(String name) {
    definition.name = Names.require("model", name);
  }

  @Override
  public void number(int number) {
    check(number >= 1 && number <= 255, "its number must be 1 to 255, not " + number);
    definition.number = number;
  }

  @Override
  public void describe(String description) {
    definition.description = description;
  }

  @Override
  public void version(String usrs, String eqms, String variant) {
    definition.versions = List.of(usrs, eqms, variant);
    definition.versions.forEach(
        text ->
            check(
                text.matches("[ -~]{0,12}"),
                "the version " + Names.quote(text) + " must be up to 12 ASCII characters"));
  }

  @Override
  public void address(Addressing addressing) {
    definition.addressing = addressing;
  }

  @Override
  public void options(Option<?>... options) {
    for (Option<?> option : options) {
      check(
          definition.options.stream().noneMatch(other -> other.key().equals(option.key())),
          "the option " + option.key() + " is declared twice");
      definition.options.add(option);
    }
  }

  @Override
  public void validate(Consumer<DeviceSpec> check) {
    definition.validations.add(check);
  }

  @Override
  public <T> void refine(
      Property<T> property, BiFunction<DeviceSpec, Property<T>, Property<T>> refinement) {
    DataInfo declared = property.info(Action.READ).data();
    definition.refinements.put(
        property.name(),
        device -> {
          DataInfo data = refinement.apply(device, property).info(Action.READ).data();
          require(
              data.type() == declared.type() && data.maxCount() <= declared.maxCount(),
              property.name(),
              "a refinement keeps the type and does not raise the count");
          return data;
        });
  }

  @Override
  public <T> void setting(Property<T> property) {
    require(
        property.info(Action.READ).restore() != Restore.HARDWARE,
        property.name(),
        "without an EQM it cannot be restored to the hardware");
    CellDef cell = registry.readable(property, CellDef.Role.TABLE);
    registry.form(property, Action.WRITE, Form.Kind.CELL).cell = cell;
  }

  @Override
  public <T> Command<T> setting(Property<T> property, Eqm.Write<Object, T> eqm) {
    CellDef cell = registry.readable(property, CellDef.Role.SENT);
    Command<T> command = command(property, eqm);
    definition.forms.get(definition.forms.size() - 1).cell = cell;
    return command;
  }

  @Override
  public <T> void reading(Property<T> property) {
    registry.readable(property, CellDef.Role.READING);
  }

  @Override
  public <T> void reading(Property<T> property, Duration period, Eqm.Read<Object, T> eqm) {
    require(
        !property.info(Action.READ).slave(),
        property.name(),
        "a slave reading is taken at an event, with readingAt");
    EqmDef poll = reader(property, eqm);
    poll.period = period(poll.name(), period);
    poll.scheduled = true;
  }

  @Override
  public <T> void readingAt(int event, Property<T> property, Eqm.Read<Object, T> eqm) {
    reader(property, eqm).event = eventCode(property.name(), event);
  }

  @Override
  public <T> void store(Property<T> property) {
    registry.cell(property, CellDef.Role.TABLE);
  }

  @Override
  public <T> void storeReading(Property<T> property) {
    registry.cell(property, CellDef.Role.READING);
  }

  @Override
  public <T> void read(Property<T> property, Usr.Read<T> usr) {
    registry.form(property, Action.READ, Form.Kind.USR).readUsr =
        request -> property.encode(usr.read(request));
  }

  @Override
  public <T> void write(Property<T> property, Usr.Write<T> usr) {
    registry.form(property, Action.WRITE, Form.Kind.USR).writeUsr =
        (request, value) -> usr.write(request, property.decode(value));
  }

  @Override
  public <T> Command<Void> query(Property<T> property, Eqm.Read<Object, T> eqm) {
    return steppedQuery(property, device -> device.answer(property, eqm.run(device)));
  }

  @Override
  public Command<Void> steppedQuery(Property<?> property, Eqm<Object> eqm) {
    return withoutData(property, Action.READ, eqm);
  }

  @Override
  public <T> Command<T> command(Property<T> property, Eqm.Write<Object, T> eqm) {
    Form form =
        registry.served(
            property,
            Action.WRITE,
            Form.Kind.EQM,
            eqmName(Action.WRITE, property),
            (device, value) -> eqm.run(device, property.decode(value)));
    return new CommandOptions<>(definition, form, property::decode);
  }

  @Override
  public Command<Void> call(String name, Eqm<Object> eqm) {
    return call(Property.call(name), eqm);
  }

  @Override
  public Command<Void> call(Property<Void> property, Eqm<Object> eqm) {
    return withoutData(property, Action.CALL, eqm);
  }

  @Override
  public void every(Duration period, Task task, Eqm<Object> eqm) {
    scheduled(task, eqm).period = period(task.name(), period);
  }

  @Override
  public void task(Task task, Eqm<Object> eqm) {
    scheduled(task, eqm);
  }

  @Override
  public void onInterrupt(String line, Task task, Eqm<Object> eqm) {
    check(!line.isEmpty(), "EQM " + task.name() + " names no interrupt line");
    scheduled(task, eqm).line = line;
  }

  @Override
  public void onEvent(int event, Task task, Eqm<Object> eqm) {
    registry.eqm(task, eqm).event = eventCode(task.name(), event);
  }

  @Override
  public void onStartup(Eqm<Object> eqm) {
    hook(Definition.Hook.STARTUP, "Startup_EQM", eqm);
  }

  @Override
  public void onColdStart(Eqm<Object> eqm) {
    hook(Definition.Hook.COLD_START, "Dev_Init_EQM", eqm);
  }

  @Override
  public void onWarmStart(Eqm<Object> eqm) {
    hook(Definition.Hook.WARM_START, "Dev_Reset_EQM", eqm);
  }

  @Override
  public void onShutdown(Eqm<Object> eqm) {
    hook(Definition.Hook.SHUTDOWN, "Shutdown_EQM", eqm);
  }

  @Override
  public void onStatusRead(Eqm<Object> eqm) {
    hook(Definition.Hook.STATUS_READ, "Status_EQM", eqm);
  }

  @Override
  public Command<Standard.Power> power(Eqm.Write<Object, Standard.Power> eqm) {
    return registry.standard(() -> setting(Standard.POWER, eqm)).named("Power_EQM");
  }

  @Override
  public void status(int warningMask, String... bits) {
    check(bits.length <= 24 && warningMask >>> 24 == 0, "a model has 24 status bits");
    definition.warningMask = warningMask;
    definition.statusBits = List.of(bits);
  }

  @Override
  public void eventMode() {
    definition.eventMode = true;
  }

  @Override
  public void holdErrorsUntilReset() {
    definition.holdsErrors = true;
  }

  @Override
  public void resource(Resource resource, Usr.OwnerLost ownerLost) {
    CellDef cell =
        registry.systemCell(Layout.OWNERS + resource.name(), OwnerList.maxBytes(resource.count()));
    definition.resources.put(
        resource.name(), new Definition.ResourceDef(resource, cell, ownerLost));
  }

  @Override
  public void display(String name, String description, List<Field> parameters, Display display) {
    Names.require("display", name);
    definition.displays.add(
        new Definition.DisplayDef(name, description, List.copyOf(parameters), display));
  }

  @Override
  public <B, H> void simulator(
      Class<B> bus, BiFunction<B, DeviceSpec, H> plugIn, DeviceModel<H> panel) {
    definition.simulator =
        new Definition.Simulator(
            bus, (simulation, device) -> plugIn.apply(bus.cast(simulation), device), panel);
  }

  private <T> EqmDef reader(Property<T> property, Eqm.Read<Object, T> eqm) {
    EqmDef reader =
        registry.eqm(
            Task.named(eqmName(Action.READ, property)),
            device -> device.set(property, eqm.run(device)));
    reader.reads = registry.readable(property, CellDef.Role.READING);
    return reader;
  }

  private Command<Void> withoutData(Property<?> property, Action action, Eqm<Object> eqm) {
    Form form =
        registry.served(
            property,
            action,
            Form.Kind.EQM,
            eqmName(action, property),
            (device, nothing) -> eqm.run(device));
    return new CommandOptions<>(definition, form, Standard.INIT::decode);
  }

  private EqmDef scheduled(Task task, Eqm<Object> body) {
    check(
        definition.eqms.stream()
            .noneMatch(other -> other.scheduled && other.name().equals(task.name())),
        "the task " + task.name() + " is declared twice");
    EqmDef eqm = registry.eqm(task, body);
    eqm.scheduled = true;
    return eqm;
  }

  private void hook(Definition.Hook hook, String name, Eqm<Object> eqm) {
    check(definition.hook(hook).isEmpty(), name + " is declared twice");
    registry.hookOrElse(hook, name, eqm);
  }

  private static String eqmName(Action action, Property<?> property) {
    return Names.of(action) + " " + property.name();
  }

  /** Checks the period of an EQM. */
  public static Duration period(String eqm, Duration period) {
    check(
        period.compareTo(Duration.ofNanos(100_000)) >= 0 && period.toDays() <= 365,
        "the period of " + eqm + " must be from 100 us to 365 days, not " + period);
    return period;
  }

  static int eventCode(String owner, int event) {
    check(event >= 0 && event <= 255, "the event of " + owner + " must be 0 to 255, not " + event);
    return event;
  }

  static void require(boolean condition, String property, String rule) {
    check(condition, "property " + property + ": " + rule);
  }

  private static void check(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
