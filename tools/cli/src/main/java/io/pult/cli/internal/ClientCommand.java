package io.pult.cli.internal;

import io.pult.client.PultClient;
import java.io.IOException;
import java.util.Optional;
import picocli.CommandLine.Mixin;

/** A command that talks to a running controller. */
abstract class ClientCommand extends Subcommand {
  @Mixin ClientOptions options = new ClientOptions();

  @Override
  final void run(CliSession session) throws IOException {
    checkUsage(session);
    run(session, session.client(options, device()));
  }

  /** The device that the command is about, by which its controller is found among many. */
  Optional<String> device() {
    return Optional.empty();
  }

  abstract void run(CliSession session, PultClient client) throws IOException;

  /** Refuses wrong usage before a connection is made. */
  void checkUsage(CliSession session) {}
}
