package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.Trigger;
import io.pult.client.PultClient;
import io.pult.json.internal.JsonObject;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Print a property's value now and whenever it changes.")
final class WatchCommand extends PropertyCommand {
  @Option(
      names = "--every",
      paramLabel = "TIME",
      description = "Print once a period instead, such as 100ms.")
  @Nullable Duration every;

  @Option(names = "--on-interrupt", description = "Print whenever the device signals news instead.")
  boolean onInterrupt;

  @Option(
      names = "--event",
      paramLabel = "CODE",
      description = "Print after each timing event with this code instead.")
  @Nullable Integer event;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "End after this many updates, the present value included.")
  @Nullable Integer count;

  @Option(
      names = "--background",
      description =
          "In the shell: go on taking commands meanwhile. The same as & at the end of the line.")
  boolean background;

  @Override
  void checkUsage(CliSession session) {
    if (Collections.frequency(List.of(every != null, onInterrupt, event != null), true) > 1) {
      throw new UsageException("--every, --on-interrupt and --event exclude each other");
    } else if (background && !session.inShell()) {
      throw new UsageException("--background works only inside pult shell");
    } else if (count != null && count < 1) {
      throw new UsageException("--count must be 1 or more, not " + count);
    }
  }

  @Override
  void run(CliSession session, PultClient client) {
    Target target = target(session, client, Action.READ);
    long limit = count == null ? Long.MAX_VALUE : count;
    if (background) {
      Watch watch = new Watch(session, target, limit, session.watches().nextNumber());
      watch.start(
          trigger(),
          () -> {
            session.watches().add(watch);
            session.show(
                () -> JsonObject.ok().put("watch", watch.number()),
                () -> List.of("[" + watch.number() + "] watching " + watch.subject()));
          });
    } else {
      Watch watch = new Watch(session, target, limit, Watch.FOREGROUND);
      watch.start(trigger(), () -> {});
      session.await(watch.ended());
      watch.stop();
      watch.requireNotDenied();
    }
  }

  private Trigger trigger() {
    if (every != null) {
      return Trigger.every(every);
    } else if (event != null) {
      return Trigger.onEvent(Arguments.within("--event", event, 0, 255));
    }
    return onInterrupt ? Trigger.ON_INTERRUPT : Trigger.ON_CHANGE;
  }
}
