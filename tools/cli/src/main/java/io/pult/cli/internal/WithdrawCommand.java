package io.pult.cli.internal;

import io.pult.kafka.internal.Announcements;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Remove the devices of a controller that is gone for good from Kafka's directory.")
final class WithdrawCommand extends Subcommand {
  @Parameters(paramLabel = "CONTROLLER", description = "Its name or address, as 'list' shows them.")
  String controller = "";

  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  void run(CliSession session) throws IOException {
    session.print(
        List.of(
            "withdrawn: "
                + String.join(" ", Announcements.withdraw(kafka.address(session), controller))));
  }
}
