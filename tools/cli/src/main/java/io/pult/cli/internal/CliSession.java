package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.client.PultClient;
import io.pult.json.internal.JsonObject;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the commands of one process share: its streams and, in a shell, the one connection. */
final class CliSession implements AutoCloseable {
  private final InputStream in;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Map<String, String> environment;
  private final Watches watches = new Watches();
  private volatile @Nullable Consumer<String> terminal;
  private volatile @Nullable CompletableFuture<Boolean> waiting;
  private @Nullable Controllers controllers;
  private @Nullable ClientOptions shellOptions;
  private boolean json;
  private boolean left;

  CliSession(InputStream in, Writer out, Writer err, Map<String, String> environment) {
    this.in = in;
    this.out = new PrintWriter(out);
    this.err = new PrintWriter(err);
    this.environment = environment;
  }

  InputStream in() {
    return in;
  }

  /** Whether standard input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // Main chooses the console that is null on a pipe.
  boolean isInteractive() {
    return in.equals(System.in) && System.console() != null;
  }

  Optional<String> environment(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isBlank());
  }

  /** Begins a command. A shell's --json holds for all of its commands. */
  void begin(boolean wantsJson) {
    json = wantsJson || (shellOptions != null && shellOptions.json);
  }

  boolean json() {
    return json;
  }

  /** Prints a command's result, as one line of JSON or as lines for people. */
  void show(Supplier<JsonObject> asJson, Supplier<List<String>> asText) {
    print(json ? List.of(asJson.get().toString()) : asText.get());
  }

  /** Confirms a command without data: JSON always says so, text only to someone at a prompt. */
  void done() {
    show(JsonObject::ok, () -> terminal == null ? List.of() : List.of("ok"));
  }

  /** Prints lines at once, made printable; returns false if nobody reads them any more. */
  boolean print(List<String> lines) {
    return write(out, lines);
  }

  /** A remark for people, on standard error. */
  void note(String line) {
    write(err, List.of(line));
  }

  void fail(ErrorCode code, String message, List<String> lines) {
    if (json) {
      print(List.of(JsonObject.error(code.name(), message).toString()));
    } else {
      write(err, lines);
    }
  }

  void printTrace(Throwable failure) {
    failure.printStackTrace(err);
    err.flush();
  }

  /** Whether whoever read standard output has gone. */
  boolean isOutputClosed() {
    return out.checkError();
  }

  /** The connection for a command that is about a whole controller. */
  PultClient client(ClientOptions options) {
    return client(options, Optional.empty());
  }

  /** The connection for a device or, without one, for a whole controller. */
  PultClient client(ClientOptions options, Optional<String> device) {
    Controllers all = controllers(options);
    return options
        .controller(this)
        .map(all::named)
        .or(() -> device.map(all::of))
        .orElseGet(all::only);
  }

  /** The connections, which the first command that needs them makes. */
  Controllers controllers(ClientOptions options) {
    if (controllers == null) {
      controllers = options.connect(this);
    } else if (options.choosesConnection()) {
      throw new UsageException(
          "the shell keeps its one connection; give --server, --name and the login to pult shell itself");
    }
    return controllers;
  }

  void enterShell(ClientOptions options) {
    shellOptions = options;
  }

  /** The options that the shell was started with; empty outside a shell. */
  Optional<ClientOptions> shellOptions() {
    return Optional.ofNullable(shellOptions);
  }

  boolean inShell() {
    return shellOptions != null;
  }

  void leaveShell() {
    left = true;
  }

  boolean hasLeftShell() {
    return left;
  }

  /** Sends all output through a line editor, which keeps the prompt whole; null ends that. */
  void useTerminal(@Nullable Consumer<String> printer) {
    terminal = printer;
  }

  boolean onTerminal() {
    return terminal != null;
  }

  Watches watches() {
    return watches;
  }

  /** Waits for an end that has no deadline. Returns false if {@link #interrupt} came first. */
  boolean await(CompletableFuture<?> end) {
    CompletableFuture<Boolean> outcome = end.handle((result, failure) -> true);
    waiting = outcome;
    try {
      return outcome.join();
    } finally {
      waiting = null;
    }
  }

  /** Ctrl-C: ends {@link #await}, and says whether a command was waiting there. */
  boolean interrupt() {
    CompletableFuture<Boolean> outcome = waiting;
    return outcome != null && outcome.complete(false);
  }

  @Override
  public void close() {
    if (controllers != null) {
      controllers.close();
    }
  }

  private boolean write(PrintWriter stream, List<String> lines) {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      text.append(Names.printable(line)).append('\n');
    }
    Consumer<String> printer = terminal;
    if (printer == null) {
      stream.print(text);
    } else if (!lines.isEmpty()) {
      printer.accept(text.toString());
    }
    return !stream.checkError();
  }
}
