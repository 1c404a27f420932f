package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.WebSocket;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A WebSocket client, on the JDK's implementation. It reads only when asked to. */
final class Page implements WebSocket.Listener {
  final WebSocket socket;
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();

  Page(Hall hall) {
    socket =
        Hall.CLIENT
            .newWebSocketBuilder()
            .buildAsync(URI.create(hall.server.url().replace("http", "ws") + "api/ws"), this)
            .join();
  }

  static Page greeted(Hall hall, String name) {
    Page page = new Page(hall);
    assertThat(page.ask("{'op':'hello','client':'" + name + "'}")).contains("\"welcome\":1");
    return page;
  }

  /** Single quotes stand for double ones. */
  void send(String json) {
    socket.sendText(json.replace('\'', '"'), true).join();
  }

  String ask(String json) {
    send(json);
    return next();
  }

  /** The next message that is no heartbeat. */
  String next() {
    return Stream.generate(this::any)
        .filter(message -> !message.startsWith("{\"heartbeat\""))
        .findFirst()
        .orElseThrow();
  }

  String any() {
    socket.request(1);
    try {
      return Objects.requireNonNull(
          messages.poll(Hall.PATIENCE.toSeconds(), TimeUnit.SECONDS), "no message came");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void onOpen(WebSocket opened) {}

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    } else {
      from.request(1);
    }
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
    messages.add("closed " + status + " " + reason);
    return null;
  }
}
