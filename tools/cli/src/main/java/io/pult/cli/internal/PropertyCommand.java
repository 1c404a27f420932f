package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.DeviceDescription;
import io.pult.api.PropertyInfo;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import java.util.Optional;
import picocli.CommandLine.Parameters;

/** A client command that begins with DEVICE PROPERTY. */
abstract class PropertyCommand extends ClientCommand {
  /** A property as the controller spells and declares it, with the request's options applied. */
  record Target(String device, PropertyInfo form, RemoteProperty remote) {}

  @Parameters(index = "0", paramLabel = "DEVICE", description = "A name from 'list', in any case.")
  String device = "";

  @Parameters(
      index = "1",
      paramLabel = "PROPERTY",
      description = "A name from 'describe', in any case.")
  String property = "";

  @Override
  Optional<String> device() {
    return Optional.of(device);
  }

  final Target target(CliSession session, PultClient client, Action action) {
    DeviceDescription description = client.describe(device);
    PropertyInfo form = description.form(property, action);
    String name = description.device().name();
    RemoteProperty remote =
        client.property(name, form.name()).select(options.selector(session, form));
    return new Target(
        name,
        form,
        UsageException.check(() -> options.timeout().map(remote::timeout).orElse(remote)));
  }
}
