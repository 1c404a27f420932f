package io.pult.gateway.pva;

import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.api.model.Standard;
import io.pult.client.RemoteProperty;
import io.pult.client.WriteResult;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.epics.pva.data.PVAStatus;
import org.epics.pva.data.PVAStructure;

/** One PV, for as long as a channel leads to it. It lives on the loop. */
final class Pv {
  private static final PVAStatus SUPERSEDED =
      new PVAStatus(
          PVAStatus.Type.WARNING,
          "a later write took this one's place before it reached the hardware",
          "");

  final Source source;
  final Binding binding;
  final NormativeType type;
  final Feed feed;

  private final Catalogue catalogue;
  private final RemoteProperty property;
  private final boolean putsAllowed;
  private final Set<PvChannel> channels = new HashSet<>();
  private CompletableFuture<?> turn = CompletableFuture.completedFuture(true);

  Pv(Catalogue catalogue, Threads threads, Source source, Binding binding, boolean putsAllowed) {
    this.catalogue = catalogue;
    this.source = source;
    this.binding = binding;
    this.putsAllowed = putsAllowed;
    type = binding.type();
    property =
        source
            .client
            .property(binding.name().device(), binding.name().property())
            .vacc(binding.name().vacc());
    feed = new Feed(this, threads);
  }

  void attach(PvChannel channel) {
    channels.add(channel);
  }

  void detach(PvChannel channel) {
    channels.remove(channel);
    if (channels.isEmpty()) {
      catalogue.forget(this);
    }
  }

  void dismissClients() {
    List.copyOf(channels).forEach(PvChannel::destroy);
  }

  void tick() {
    if (source.isOutdated()) {
      dismissClients();
    } else {
      feed.retry();
    }
  }

  boolean isWritable() {
    return putsAllowed && binding.target().isPresent() && binding.obstacle().isEmpty();
  }

  /** The type alone; throws if the property is not served. */
  PVAStructure blank() {
    binding
        .obstacle()
        .ifPresent(
            why -> {
              throw ErrorCode.WRONG_CLASS.because(
                  binding.name() + " is not served over pvAccess: " + why);
            });
    return type.structure(Sample.invalid(""));
  }

  /** What is read. A PV without a value of its own shows by STATUS that its controller is there. */
  RemoteProperty watched() {
    return binding.isReadable()
        ? property
        : source.client.property(binding.name().device(), Standard.STATUS.name());
  }

  Sample sample(Reading reading, String problem) {
    if (binding.isReadable()) {
      return Sample.of(reading, problem);
    } else if (!problem.isEmpty()) {
      return Sample.invalid(problem);
    }
    return binding.isCall()
        ? new Sample(Value.of(0), Quality.GOOD, "", Sample.now(), 0)
        : Sample.invalid("write-only");
  }

  /** Asks the controller. A value that cannot be read is invalid, and its alarm says why. */
  CompletableFuture<Sample> get() {
    return inTurn(watched()::readAsync)
        .handle(
            (reading, failure) ->
                failure == null ? sample(reading, "") : Sample.invalid(Wire.words(failure)));
  }

  /** Ends when the controller has confirmed or refused. */
  CompletableFuture<PVAStatus> put(Value value) {
    PvName name = binding.name();
    if (!putsAllowed) {
      throw ErrorCode.DENIED.because(
          "the gateway is read-only; it takes puts when started with --writable");
    }
    PropertyInfo form =
        binding
            .target()
            .orElseThrow(
                () ->
                    ErrorCode.WRONG_CLASS.because(
                        source.description.forms(name.property()).size() == 1
                            ? name + " can only be read"
                            : name
                                + " is written in another form than it is read, as "
                                + name
                                + ":SET"));
    if (!binding.isCall()) {
      Value checked = form.check(value);
      return inTurn(() -> property.writeAsync(checked))
          .thenApply(result -> result == WriteResult.SUPERSEDED ? SUPERSEDED : PVAStatus.StatusOK);
    } else if (value.asLong() == 0) {
      // A push button writes 0 on release, and a restore tool writes back the 0 that it read.
      return CompletableFuture.completedFuture(PVAStatus.StatusOK);
    } else if (value.asLong() != 1) {
      throw ErrorCode.BAD_DATA.because(name + " is called by putting 1, not " + value.asLong());
    }
    return inTurn(property::callAsync).thenApply(done -> PVAStatus.StatusOK);
  }

  /**
   * Sends requests in the order of their coming, also when they wait for the description's check.
   */
  private <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> request) {
    CompletableFuture<T> result = new CompletableFuture<>();
    turn =
        turn.thenCompose(previous -> source.verified())
            .handle(
                (verified, refusal) -> {
                  CompletableFuture<T> sent =
                      refusal == null ? request.get() : CompletableFuture.failedFuture(refusal);
                  var unused =
                      sent.handle(
                          (answer, failure) ->
                              failure == null
                                  ? result.complete(answer)
                                  : result.completeExceptionally(failure));
                  return true;
                });
    return result;
  }
}
