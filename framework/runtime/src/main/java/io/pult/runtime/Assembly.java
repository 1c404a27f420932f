package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkDriver;
import io.pult.runtime.internal.table.Area;
import io.pult.runtime.internal.table.Directory;
import io.pult.runtime.internal.table.MappedTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds a controller's links, table and devices from its configuration. */
final class Assembly {
  /** A device to make; a panel has the device that it belongs to. */
  private record Plan(Link link, DeviceSpec spec, ModelType model, @Nullable Plan device) {}

  final List<Link> links = new ArrayList<>();
  final Map<String, Unit> units = new LinkedHashMap<>();
  final MappedTable table;

  Assembly(Core core, ControllerConfig config, Plugins plugins, @Nullable Path folder)
      throws IOException {
    List<Plan> plans = new ArrayList<>();
    config.links().stream()
        .filter(spec -> !spec.devices().isEmpty())
        .forEach(spec -> plan(core, spec, plugins, plans));
    List<Directory.Entry> entries =
        plans.stream()
            .map(
                plan ->
                    new Directory.Entry(
                        plan.spec().name(),
                        plan.link().name(),
                        plan.spec().address(),
                        Unit.description(plan.spec(), plan.model()),
                        plan.model().definition.layout()))
            .toList();
    table =
        MappedTable.create(folder, new Directory(config.name(), entries), core.clock.wallMicros());
    try {
      for (Plan plan : plans) {
        build(plan, table.area(units.size()));
      }
    } catch (RuntimeException e) {
      table.close();
      throw e;
    }
  }

  Link link(String name) {
    return links.stream()
        .filter(link -> link.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                ErrorCode.NO_DEVICE.because(
                    "there is no link "
                        + Names.quote(name)
                        + "; the links are "
                        + links.stream().map(Link::name).collect(Collectors.joining(", "))));
  }

  private void plan(Core core, LinkSpec spec, Plugins plugins, List<Plan> plans) {
    Link link = new Link(core, spec, model(plugins, spec.devices().get(0)).linkType());
    link.type.check(spec);
    links.add(link);
    for (DeviceSpec device : spec.devices()) {
      ModelType model = model(plugins, device);
      if (!model.linkType().equals(link.type)) {
        throw new IllegalArgumentException(
            device.name()
                + " needs a link of type "
                + model.linkType().name()
                + ", and "
                + link.name()
                + " is of type "
                + link.type.name());
      }
      Plan plan = new Plan(link, device, model, null);
      plans.add(plan);
      Optional<Object> simulation = link.driver().simulation();
      if (simulation.isPresent()
          && model
              .definition
              .simulator()
              .filter(simulator -> simulator.bus().isInstance(simulation.get()))
              .isPresent()) {
        ModelType panel = model.panel().orElseThrow();
        Options options =
            device
                .options()
                .with(CommonOptions.DESCRIPTION, "The simulated hardware of " + device.name())
                .with(CommonOptions.ACTIVE, List.of());
        plans.add(
            new Plan(
                link,
                new DeviceSpec(
                    device.name() + CommonOptions.PANEL_SUFFIX,
                    panel.name(),
                    device.link(),
                    device.address(),
                    options),
                panel,
                plan));
      }
    }
  }

  private void build(Plan plan, Area area) {
    LinkDriver<?> driver = plan.link().driver();
    Plan device = plan.device();
    Object hardware =
        device == null
            ? driver.attach(plan.spec())
            : device
                .model()
                .definition
                .simulator()
                .orElseThrow()
                .plugIn()
                .apply(driver.simulation().orElseThrow(), device.spec());
    Unit unit = new Unit(plan.link(), plan.spec(), plan.model(), area, hardware, device != null);
    if (units.putIfAbsent(Names.upper(unit.name()), unit) != null) {
      throw new IllegalArgumentException("two devices are named " + unit.name());
    }
    unit.settings.initialise(false);
    unit.settings.restore();
    plan.link().add(unit);
  }

  private static ModelType model(Plugins plugins, DeviceSpec device) {
    return plugins
        .model(device.model())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    device.name() + " has the unknown model " + device.model()));
  }
}
