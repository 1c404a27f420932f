package io.pult.models.railway;

import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SimulatedLine;
import io.pult.models.railway.internal.driver.Railway;
import io.pult.models.railway.internal.driver.XpressNetDriver;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An interface that answers with literal bytes, so that no test depends on Pult's own simulator.
 */
final class Script implements LinkType<Railway> {
  private final Map<String, Deque<String>> answers = new HashMap<>();
  private final Map<String, Long> lastAt = new HashMap<>();
  private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
  final List<String> frames = new ArrayList<>();
  SimulatedLine line;
  Duration latency = Duration.ofMillis(5);
  boolean silent;

  Script() {
    on("21 24 05", "62 22 00 40");
    on("21 21 00", "63 21 36 00 74");
    on("F0 F0", "02 30 01 33");
    on("80 80", "81 00 81 81 00 81");
    on("21 80 A1", "61 00 61 61 00 61");
    on("21 81 A0", "61 01 60");
    on("E3 00", "E4 04 00 00 00 E0");
    on("E3 09", "E3 52 00 00 B1");
    on("42 00 80", "42 00 00 42");
    on("42 00 81", "42 00 10 52");
    on("42 01 80", "42 01 00 43");
    on("", "01 04 05");
  }

  /** Answers the frames that begin so, in turn; the last answer stands. An empty one is silence. */
  void on(String start, String... inTurn) {
    answers.put(start, new ArrayDeque<>(List.of(inTurn)));
  }

  void send(String hex) {
    line.send(Paper.HEX.parseHex(hex));
  }

  /** The frames since the last call, questions aside. */
  List<String> commands() {
    List<String> taken = frames.stream().filter(sent -> !Paper.isQuestion(sent)).toList();
    frames.clear();
    return taken;
  }

  /** The virtual time between the last arrivals of two frames. */
  Duration between(String first, String second) {
    return Duration.ofNanos(lastAt.get(second) - lastAt.get(first));
  }

  private void receive(int value) {
    frame.write(value);
    if (frame.size() == (frame.toByteArray()[0] & 0x0F) + 2) {
      String hex = Paper.HEX.formatHex(frame.toByteArray());
      frame.reset();
      frames.add(hex);
      lastAt.put(hex, line.nanos());
      Deque<String> turns =
          answers.get(
              answers.keySet().stream()
                  .filter(hex::startsWith)
                  .max(Comparator.comparingInt(String::length))
                  .orElseThrow());
      String answer = turns.size() > 1 ? turns.remove() : turns.element();
      if (!silent) {
        line.after(latency, () -> send(answer));
      }
    }
  }

  @Override
  public String name() {
    return "xpressnet";
  }

  @Override
  public Class<Railway> api() {
    return Railway.class;
  }

  @Override
  public List<Option<?>> options() {
    return new XpressNetLinkType().options();
  }

  @Override
  public void check(LinkSpec link) {
    new XpressNetLinkType().check(link);
  }

  @Override
  public LinkDriver<Railway> create(LinkContext context) {
    line = new SimulatedLine(context.clock(), LineSettings.of(19_200));
    line.connect(this::receive);
    return new XpressNetDriver(context, line.stream(context), Optional.empty());
  }
}
