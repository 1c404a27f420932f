package io.pult.gateway.pva;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The PVs that clients use, each made when it is first asked for. It lives on the loop. */
final class Catalogue {
  private static final Logger LOG = LoggerFactory.getLogger(Catalogue.class);

  /** Most searches on a network are for others' names, and must not each cost a controller work. */
  private static final int TICKS_PER_LISTING = 5;

  private static final int MAX_SEARCHES_WAITING = 4096;
  private static final int MAX_REMARKS = 1000;

  private final Devices devices;
  private final Threads threads;
  private final boolean writable;
  private final int maxPvs;
  private final Map<String, CompletableFuture<Source>> sources = new HashMap<>();
  private final Map<PvName, Pv> pvs = new HashMap<>();
  private final Set<String> remarks = new HashSet<>();
  private final Set<String> locating = new HashSet<>();
  private volatile Set<String> names = Set.of();
  private CompletableFuture<?> listing = CompletableFuture.completedFuture(true);
  private CompletableFuture<Boolean> following = CompletableFuture.completedFuture(true);
  private long ticks;
  private long listedAt = -TICKS_PER_LISTING;
  private int searchesWaiting;

  Catalogue(Devices devices, Threads threads, boolean writable, int maxPvs) {
    this.devices = devices;
    this.threads = threads;
    this.writable = writable;
    this.maxPvs = maxPvs;
  }

  int size() {
    return pvs.size();
  }

  /** Runs {@code found} if the name is ours. */
  void search(String text, Runnable found) {
    Optional<PvName> name = PvName.parse(text).filter(each -> mayExist(each.device()));
    if (name.isPresent() && searchesWaiting < MAX_SEARCHES_WAITING) {
      searchesWaiting++;
      threads.then(
          source(name.get().device()),
          source -> {
            searchesWaiting--;
            try {
              Binding.of(source.description, name.get())
                  .obstacle()
                  .ifPresent(why -> remark(name.get() + " is not served: " + why));
              found.run();
            } catch (PultException e) {
              remark("a client looks for " + name.get() + ", but " + e.getMessage());
            }
          },
          failure -> searchesWaiting--);
    }
  }

  /** Finds or makes a PV, for a channel that must attach itself at once. */
  void open(String text, Consumer<Pv> opened, Consumer<Throwable> refused) {
    Optional<PvName> name = PvName.parse(text).filter(each -> mayExist(each.device()));
    if (name.isEmpty()) {
      refused.accept(ErrorCode.NO_DEVICE.because("the gateway has no PV " + Names.quote(text)));
      return;
    }
    threads.then(
        source(name.get().device()),
        source -> {
          try {
            opened.accept(pv(source, name.get()));
          } catch (PultException e) {
            remark(e.getMessage());
            refused.accept(e);
          }
        },
        refused);
  }

  void forget(Pv pv) {
    pvs.remove(pv.binding.name(), pv);
  }

  /** Once a second: renews what has failed, and drops what is outdated or unused. */
  void tick() {
    ticks++;
    List.copyOf(pvs.values()).forEach(Pv::tick);
    if (ticks % TICKS_PER_LISTING == 0) {
      Set<String> used = pvs.keySet().stream().map(PvName::device).collect(Collectors.toSet());
      sources
          .entrySet()
          .removeIf(entry -> entry.getValue().isDone() && !used.contains(entry.getKey()));
      pvs.values().stream().map(pv -> pv.source).distinct().forEach(this::follow);
    }
  }

  /** Looks for a device that its controller no longer answers for: another may have it now. */
  private void follow(Source source) {
    String device = source.description.device().name();
    boolean missing =
        source.verified().isCompletedExceptionally() || source.client.connection().isEmpty();
    // One at a time, so that a dead controller's devices leave the workers to the living.
    if (missing && locating.add(device)) {
      following =
          following
              .thenCompose(previous -> threads.work(() -> devices.client(device)))
              .handle(
                  (client, failure) -> {
                    if (client != null && !client.equals(source.client)) {
                      source.outdate();
                    }
                    return true;
                  });
      threads.then(following, done -> locating.remove(device), failure -> locating.remove(device));
    }
  }

  private Pv pv(Source source, PvName name) {
    Pv pv = pvs.get(name);
    if (pv != null && pv.source.equals(source)) {
      return pv;
    } else if (pv == null && pvs.size() >= maxPvs) {
      throw ErrorCode.OVERLOADED.because(
          "the gateway serves " + maxPvs + " PVs, which is its limit (--max-pvs)");
    }
    Pv made = new Pv(this, threads, source, Binding.of(source.description, name), writable);
    pvs.put(name, made);
    if (pv != null) {
      pv.dismissClients();
    }
    return made;
  }

  /** Renews the list of devices if that is due; until it has come, any name may exist. */
  private boolean mayExist(String device) {
    if (names.contains(device) || sources.containsKey(device)) {
      return true;
    } else if (listing.isDone() && ticks - listedAt >= TICKS_PER_LISTING) {
      listedAt = ticks;
      listing = threads.work(() -> names = Set.copyOf(devices.names()));
      threads.then(
          listing,
          listed -> {},
          failure -> remark("the devices cannot be listed: " + Wire.words(failure)));
    }
    return !listing.isDone() || names.contains(device);
  }

  private CompletableFuture<Source> source(String device) {
    CompletableFuture<Source> known = sources.get(device);
    if (known != null
        && !known.isCompletedExceptionally()
        && !(known.isDone() && known.join().isOutdated())) {
      return known;
    } else if (!names.contains(device) && !listing.isDone()) {
      return listing.thenComposeAsync(listed -> source(device), threads.loop());
    } else if (!names.contains(device)) {
      sources.remove(device);
      return CompletableFuture.failedFuture(
          ErrorCode.NO_DEVICE.because("there is no device " + device));
    }
    CompletableFuture<Source> fresh =
        threads.work(() -> new Source(devices.client(device), device));
    threads.then(
        fresh,
        source -> {},
        failure -> remark(device + " cannot be served: " + Wire.words(failure)));
    sources.put(device, fresh);
    return fresh;
  }

  /** Clients repeat their searches for ever, so each thing is said once. */
  private void remark(String words) {
    if (remarks.size() >= MAX_REMARKS) {
      remarks.clear();
    }
    if (remarks.add(words)) {
      LOG.warn("{}", words);
    }
  }
}
