package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.Names;
import io.pult.json.internal.DescriptionJson;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "List the devices.")
final class ListCommand extends Subcommand {
  @Mixin ClientOptions options = new ClientOptions();

  private int status = Dispatcher.DONE;

  @Override
  int status() {
    return status;
  }

  @Override
  void run(CliSession session) {
    Controllers controllers = session.controllers(options);
    if (controllers instanceof Controllers.Many many && options.controller(session).isEmpty()) {
      status = FacilityList.show(session, many.facility().list());
      return;
    }
    List<DeviceInfo> devices =
        options.controller(session).map(controllers::named).orElseGet(controllers::only).list();
    session.show(() -> DescriptionJson.list(devices), () -> table(devices));
  }

  static List<String> table(List<DeviceInfo> devices) {
    Columns table = new Columns("DEVICE", "MODEL", "LINK", "ADDRESS", "STATE", "DESCRIPTION");
    for (DeviceInfo device : devices) {
      table.add(
          device.name(),
          device.model(),
          device.link(),
          address(device.address()),
          state(device),
          device.description());
    }
    return table.lines();
  }

  /** One device in a line, as the heading of what follows. */
  static String heading(DeviceInfo device) {
    return device.name()
        + ": "
        + device.model()
        + " on "
        + device.link()
        + (device.address().isPresent() ? " at " + address(device.address()) : "")
        + ", "
        + state(device)
        + (device.description().isEmpty() ? "" : " (" + device.description() + ")");
  }

  static String address(OptionalInt address) {
    if (address.isEmpty()) {
      return "";
    }
    int number = address.getAsInt();
    return number < 10
        ? Integer.toString(number)
        : String.format(Locale.ROOT, "%d (0x%02X)", number, number);
  }

  static String state(DeviceInfo device) {
    return Names.of(device.state()) + (device.online() ? "" : ", offline");
  }
}
