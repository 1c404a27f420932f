package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.client.PultClient;
import picocli.CommandLine.Command;

@Command(description = "Call a property that has no data, such as RESET.")
final class CallCommand extends PropertyCommand {
  @Override
  void run(CliSession session, PultClient client) {
    target(session, client, Action.CALL).remote().call();
    session.done();
  }
}
