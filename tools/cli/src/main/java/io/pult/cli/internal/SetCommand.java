package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.client.PultClient;
import io.pult.client.WriteResult;
import io.pult.json.internal.JsonObject;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(description = "Write a property, and wait until the hardware has it.")
final class SetCommand extends PropertyCommand {
  @Parameters(
      index = "2..*",
      arity = "0..*",
      paramLabel = "VALUE",
      description = "Numbers (decimal, 0x hex, negative), names of an enum's values, or text.")
  List<String> words = new ArrayList<>();

  @Override
  void run(CliSession session, PultClient client) {
    Target target = target(session, client, Action.WRITE);
    DataInfo data = target.form().data();
    if (words.isEmpty() && (data.minCount() > 0 || data.characters() || !data.array())) {
      throw new UsageException("set needs a VALUE for " + target.form().name());
    }
    if (target.remote().write(target.form().parse(words)) == WriteResult.SUPERSEDED) {
      session.show(
          () -> JsonObject.ok().put("superseded", true),
          () -> List.of("superseded: a later write took its place"));
    } else {
      session.done();
    }
  }
}
