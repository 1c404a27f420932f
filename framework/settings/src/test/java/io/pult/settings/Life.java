package io.pult.settings;

import io.pult.api.DeviceReport;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Property;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.StateFolder;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One run of a controller with one device on a state folder. */
final class Life implements AutoCloseable {
  final Supply.Wire wire = new Supply.Wire();
  final SqliteSettings store;
  final TestController pult;
  private final StateFolder state;

  interface Opener {
    SqliteSettings open(StateFolder state, ControllerConfig config) throws IOException;
  }

  Life(Path folder) throws IOException {
    this(folder, "PS1", new Supply());
  }

  Life(Path folder, String device, DeviceModel<?> model) throws IOException {
    this(
        folder,
        device,
        model,
        (state, config) -> SqliteSettings.open(state, config, Sync.PERIODIC));
  }

  Life(Path folder, String device, DeviceModel<?> model, Opener opener) throws IOException {
    TestSetup setup = TestController.setup().linkType(wire).device(device, model);
    state = StateFolder.hold(folder);
    try {
      store = opener.open(state, setup.config());
    } catch (IOException e) {
      state.close();
      throw e;
    }
    pult = setup.settings(store).start();
  }

  static SqliteSettings.SetAside setAside(Path folder) throws IOException {
    try (StateFolder state = StateFolder.hold(folder)) {
      return SqliteSettings.setAside(
          state,
          TestController.setup().linkType(new Supply.Wire()).device("PS1", new Supply()).config());
    }
  }

  TestDevice device() {
    return pult.device();
  }

  <T> void set(Property<T> property, T value) {
    confirm(device().startSet(property, value));
  }

  /** The store runs on real time, so virtual time must stand still while it commits. */
  void confirm(CompletableFuture<?> request) {
    pult.runUntilIdle();
    request.join();
  }

  List<String> errors() {
    return device().report().errors().stream().map(DeviceReport.ErrorEntry::text).toList();
  }

  @Override
  public void close() throws IOException {
    try (state;
        store) {
      pult.close();
    }
  }
}
