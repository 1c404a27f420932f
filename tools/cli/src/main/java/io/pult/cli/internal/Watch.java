package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Reading;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.client.Listener;
import io.pult.client.Subscription;
import io.pult.json.internal.ReadingJson;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Prints the updates of one subscription. */
final class Watch implements Listener {
  static final int FOREGROUND = 0;

  private final CliSession session;
  private final PropertyCommand.Target target;
  private final int number;
  private final boolean json;
  private final CompletableFuture<Optional<Subscription>> opened = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile @Nullable String denial;
  private long remaining;

  Watch(CliSession session, PropertyCommand.Target target, long count, int number) {
    this.session = session;
    this.target = target;
    this.number = number;
    this.json = session.json();
    this.remaining = count;
  }

  /** Subscribes, and runs {@code accepted} before the first update is printed. */
  void start(Trigger trigger, Runnable accepted) {
    try {
      Subscription subscription = target.remote().subscribe(trigger, this);
      accepted.run();
      opened.complete(Optional.of(subscription));
    } finally {
      opened.complete(Optional.empty());
    }
  }

  void stop() {
    opened.join().ifPresent(Subscription::close);
    ended.complete(true);
  }

  CompletableFuture<Boolean> ended() {
    return ended;
  }

  int number() {
    return number;
  }

  String subject() {
    return target.device() + " " + target.form().name();
  }

  @Override
  public void update(Update update) {
    print(update);
    if (--remaining == 0) {
      stop();
    }
  }

  /** The loss is shown, but is no value that --count waits for. */
  @Override
  public void disconnected(Update loss) {
    print(loss);
  }

  @Override
  public void denied(Update last) {
    print(last);
    denial = last.problem();
    stop();
  }

  /** Throws if the watch has ended because the controller no longer lets the client in. */
  void requireNotDenied() {
    String problem = denial;
    if (problem != null) {
      throw ErrorCode.DENIED.because(problem.replaceFirst("^DENIED: ", ""));
    }
  }

  private void print(Update update) {
    opened.join();
    // What a consuming read has taken exists nowhere else, so it is shown even after the end.
    if (ended.isDone() && !target.form().consuming()) {
      return;
    }
    if (!session.print(List.of(json ? json(update) : text(update)))) {
      stop();
    }
  }

  private String json(Update update) {
    return ReadingJson.update(target.device(), target.form(), update)
        .putIf(number != FOREGROUND, "watch", number)
        .toString();
  }

  private String text(Update update) {
    Reading reading = update.reading();
    return (number == FOREGROUND ? "" : "[" + number + "] " + subject() + "  ")
        + ValueText.time(reading.timeMicros())
        + (reading.cycle() > 0 ? "  cycle " + reading.cycle() : "")
        + "  "
        + ValueText.line(target.form().data(), reading)
        + (update.missed() > 0 ? "  (" + update.missed() + " missed)" : "")
        + (update.problem().isEmpty() ? "" : "  " + update.problem());
  }
}
