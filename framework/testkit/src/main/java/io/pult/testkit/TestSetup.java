package io.pult.testkit;

import io.pult.api.Names;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.SettingsStore;
import io.pult.runtime.TimingConfig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The links and devices of a {@link TestController}. */
public final class TestSetup {
  final Map<Class<?>, DeviceModel<?>> models = new LinkedHashMap<>();
  final List<LinkType<?>> linkTypes = new ArrayList<>();
  final Map<String, StandIn> standIns = new HashMap<>();
  private final List<PlannedLink> links = new ArrayList<>();
  Optional<TimingConfig> timing = Optional.empty();
  boolean manualTiming;
  Limits limits = Limits.DEFAULT;
  SettingsStore settings = SettingsStore.NONE;
  @Nullable Path state;
  @Nullable Path recording;

  private record PlannedLink(
      String name, String url, Options options, List<PlannedDevice> devices) {}

  private record PlannedDevice(String name, Class<?> model, OptionalInt address, Options options) {}

  TestSetup() {}

  /**
   * Adds a link, which takes the devices that follow. Without one they are on a simulated link
   * named "link".
   */
  public TestSetup link(String name, String url) {
    return link(name, url, Options.NONE);
  }

  public TestSetup link(String name, String url, Options options) {
    links.add(new PlannedLink(name, url, options, new ArrayList<>()));
    return this;
  }

  /** Adds a device at its lowest address, if it needs one. An empty name stands for the model's. */
  public TestSetup device(String name, DeviceModel<?> model) {
    return device(name, model, Options.NONE);
  }

  public TestSetup device(String name, DeviceModel<?> model, Options options) {
    return add(name, model, OptionalInt.empty(), options);
  }

  public TestSetup device(String name, DeviceModel<?> model, int address) {
    return device(name, model, address, Options.NONE);
  }

  public TestSetup device(String name, DeviceModel<?> model, int address, Options options) {
    return add(name, model, OptionalInt.of(address), options);
  }

  /** Lets a script answer on the MIL link that was added last, in place of a simulator. */
  public TestSetup script(MilScript script) {
    return standIn(script.standIn());
  }

  /** The same for a serial or TCP link. */
  public TestSetup script(StreamScript script) {
    return standIn(script.standIn());
  }

  /** Saves the first link's trace from start-up until the controller closes, for {@link Replay}. */
  public TestSetup record(Path file) {
    recording = file;
    return this;
  }

  TestSetup standIn(StandIn standIn) {
    standIns.put(links.isEmpty() ? "link" : links.get(links.size() - 1).name(), standIn);
    return this;
  }

  /** Adds a link type, in place of any with the same API. */
  public TestSetup linkType(LinkType<?> type) {
    linkTypes.add(type);
    return this;
  }

  /** Lets the software pulse centre play a supercycle. */
  public TestSetup timing(TimingConfig config) {
    timing = Optional.of(config);
    return this;
  }

  /** Gives the controller timing whose events the test raises. */
  public TestSetup manualTiming() {
    manualTiming = true;
    return this;
  }

  public TestSetup limits(Limits changed) {
    limits = changed;
    return this;
  }

  public TestSetup settings(SettingsStore store) {
    settings = store;
    return this;
  }

  /** Puts the table in a file in this folder, for {@link TableFile} to read. */
  public TestSetup state(Path folder) {
    state = folder;
    return this;
  }

  /** Starts the controller, and runs it until every device has started or failed to. */
  public TestController start() {
    return new TestController(this, true);
  }

  /** The models and link types, for a controller that runs on threads and real time. */
  public Plugins plugins() {
    return Plugins.of(linkTypes, List.copyOf(models.values()));
  }

  /** The configuration that goes with {@link #plugins}. */
  public ControllerConfig config() {
    return config(plugins());
  }

  Plugins plugins(Cables cables) {
    return Plugins.of(
        Plugins.of(linkTypes, List.of()).linkTypes().stream().map(cables::wire).toList(),
        List.copyOf(models.values()));
  }

  ControllerConfig config(Plugins plugins) {
    return new ControllerConfig(
        "test", links.stream().map(link -> spec(link, plugins)).toList(), timing, limits);
  }

  private TestSetup add(String name, DeviceModel<?> model, OptionalInt address, Options options) {
    if (links.isEmpty()) {
      link("link", "");
    }
    models.putIfAbsent(model.getClass(), model);
    links
        .get(links.size() - 1)
        .devices()
        .add(new PlannedDevice(name, model.getClass(), address, options));
    return this;
  }

  private static LinkSpec spec(PlannedLink link, Plugins plugins) {
    String url = link.url();
    List<DeviceSpec> devices = new ArrayList<>();
    for (PlannedDevice device : link.devices()) {
      ModelType model =
          plugins.models().stream()
              .filter(type -> type.implementation().equals(device.model()))
              .findFirst()
              .orElseThrow();
      OptionalInt address =
          device.address().isPresent() || model.addressing().isNone()
              ? device.address()
              : OptionalInt.of(model.addressing().min());
      devices.add(
          new DeviceSpec(
              device.name().isEmpty() ? model.name() : Names.require("device", device.name()),
              model.name(),
              link.name(),
              address,
              device.options()));
      url = url.isEmpty() ? "sim:" + model.linkType().name() : url;
    }
    return new LinkSpec(link.name(), url, link.options(), devices);
  }
}
