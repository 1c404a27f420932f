package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.client.PultClient;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every client command takes. A shell's are the defaults of its commands. */
final class ClientOptions {
  @Option(
      names = "--params",
      paramLabel = "A,B,C",
      order = 100,
      description = "The property's parameters, as numbers or names.")
  @Nullable String params;

  @Option(
      names = "--vacc",
      paramLabel = "N",
      order = 101,
      description = "The virtual accelerator of a slave property, 0 to 15.")
  @Nullable Integer vacc;

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      order = 102,
      description =
          "The controller; or many, as A,B,C or @FILE or kafka://HOST:PORT. Default: PULT_SERVER, else 127.0.0.1:7410.")
  @Nullable String server;

  @Option(
      names = "--controller",
      paramLabel = "NAME",
      order = 102,
      description = "One of many controllers, by its name or address.")
  @Nullable String controller;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      order = 103,
      description = "How long a request may take, such as 500ms; a bare number is seconds.")
  @Nullable String timeout;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      order = 104,
      description = "The name by which other clients see this one.")
  @Nullable String name;

  @Option(
      names = "--json",
      order = 105,
      description = "Print one line of JSON for each result or error.")
  boolean json;

  @Mixin LoginOptions login = new LoginOptions();

  boolean choosesConnection() {
    return server != null || name != null || login.isAnyGiven();
  }

  Optional<Duration> timeout() {
    if (timeout == null) {
      return Optional.empty();
    }
    Optional<Duration> time =
        Numbers.parseDuration(Numbers.parseReal(timeout).isPresent() ? timeout + "s" : timeout);
    if (time.isEmpty()) {
      throw new UsageException(
          "--timeout must be a time such as 500ms or 2s, not " + Names.quote(timeout));
    }
    return time;
  }

  Optional<String> controller(CliSession session) {
    return Optional.ofNullable(controller)
        .or(() -> session.shellOptions().map(shell -> shell.controller));
  }

  Controllers connect(CliSession session) {
    String address =
        server != null
            ? server
            : session.environment("PULT_SERVER").orElse(PultClient.DEFAULT_ADDRESS);
    String clientName = name != null ? name : defaultName();
    Duration limit = timeout().orElse(PultClient.DEFAULT_TIMEOUT);
    return Controllers.open(
        session,
        address,
        limit,
        builder -> login.apply(session, builder.name(clientName).timeout(limit)));
  }

  /** The parameters and accelerator for one form. A shell's apply only where they make sense. */
  Selector selector(CliSession session, PropertyInfo form) {
    ClientOptions defaults = session.shellOptions().orElse(this);
    String words = params != null || form.parameters().isEmpty() ? params : defaults.params;
    Integer accelerator = vacc != null || !form.slave() ? vacc : defaults.vacc;
    if (accelerator != null && (accelerator < 0 || accelerator >= Selector.VACCS)) {
      throw ErrorCode.BAD_PARAMETER.because(
          "the virtual accelerator must be 0 to " + (Selector.VACCS - 1) + ", not " + accelerator);
    }
    return new Selector(
        form.parseParams(
            words == null || words.isBlank() ? List.of() : List.of(words.split(",", -1))),
        accelerator == null ? Selector.NO_VACC : accelerator);
  }

  /** Tells another operator whom to ask, or which process to end. */
  private static String defaultName() {
    String user = System.getProperty("user.name", "user");
    return user.substring(0, Math.min(user.length(), Names.MAX_LENGTH))
        + "-"
        + ProcessHandle.current().pid();
  }
}
