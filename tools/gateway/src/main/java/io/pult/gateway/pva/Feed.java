package io.pult.gateway.pva;

import io.pult.api.Update;
import io.pult.client.Listener;
import io.pult.client.Subscription;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.epics.pva.data.PVAStructure;
import org.jspecify.annotations.Nullable;

/** One subscription at the controller, shared by a PV's monitors while it has any. */
final class Feed {
  private final Pv pv;
  private final Threads threads;
  private final Set<Monitor> monitors = new LinkedHashSet<>();
  private @Nullable Attempt attempt;
  private @Nullable Sample latest;
  private RisingTime time = new RisingTime();

  Feed(Pv pv, Threads threads) {
    this.pv = pv;
    this.threads = threads;
  }

  void add(Monitor monitor) {
    monitors.add(monitor);
    if (latest != null) {
      monitor.offer(pv.type.structure(latest), false);
    } else if (attempt == null) {
      subscribe();
    }
  }

  void remove(Monitor monitor) {
    if (monitors.remove(monitor) && monitors.isEmpty()) {
      end();
      latest = null;
      time = new RisingTime();
    }
  }

  /** The client library renews a subscription, but only one that has begun. */
  void retry() {
    if (attempt == null && !monitors.isEmpty() && pv.source.client.connection().isPresent()) {
      subscribe();
    }
  }

  private void subscribe() {
    Attempt begun = new Attempt();
    attempt = begun;
    threads.then(
        threads.work(() -> pv.watched().subscribe(begun)),
        subscription -> {
          begun.subscription = subscription;
          if (!begun.equals(attempt)) {
            begun.close();
          }
        },
        begun::fail);
  }

  private void end() {
    if (attempt != null) {
      attempt.close();
      attempt = null;
    }
  }

  private void publish(Sample sample, boolean skipped) {
    boolean stampIsOurs = !pv.binding.isReadable() || !sample.problem().isEmpty();
    if (stampIsOurs && latest != null && latest.at(0).equals(sample.at(0))) {
      return;
    }
    latest = sample.at(time.next(sample.timeMicros(), Sample.now()));
    PVAStructure structure = pv.type.structure(latest);
    List.copyOf(monitors).forEach(monitor -> monitor.offer(structure, skipped));
  }

  private final class Attempt implements Listener {
    private @Nullable Subscription subscription;

    /** On a thread of the client library, which keeps the newest update while this waits. */
    @Override
    public void update(Update update) {
      try {
        if (update.problem().isEmpty()) {
          pv.source.verified().join();
        }
      } catch (CompletionException e) {
        threads.await(() -> fail(e));
        return;
      }
      threads.await(
          () -> {
            if (equals(attempt)) {
              publish(pv.sample(update.reading(), update.problem()), update.missed() > 0);
            }
          });
    }

    private void fail(Throwable failure) {
      if (equals(attempt)) {
        end();
        publish(Sample.invalid(Wire.words(failure)), false);
      }
    }

    private void close() {
      Subscription open = subscription;
      if (open != null) {
        var unused =
            threads.work(
                () -> {
                  open.close();
                  return true;
                });
      }
    }
  }
}
