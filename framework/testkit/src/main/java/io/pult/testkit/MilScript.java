package io.pult.testkit;

import io.pult.api.Names;
import io.pult.links.mil.internal.MilBus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * A MIL bus whose answers the test gives. A read that has none ends in TIMEOUT. The script may be
 * changed at any time.
 *
 * <pre>{@code
 * MilScript bus = new MilScript().answer(0xC0, 0).answer(0x81, 2930, 2940);
 * TestController pult = TestController.setup().script(bus).device("H1", new Heater()).start();
 * }</pre>
 */
public final class MilScript {
  /** In place of a word: the card stays silent. */
  public static final int NO_ANSWER = -1;

  private static final int ANY_CARD = -1;

  private record Read(int card, int code) {}

  private final Map<Read, Answers<Integer>> answers = new HashMap<>();
  private final List<String> sent = new ArrayList<>();
  private int lines;

  /** Answers the reads of a function code on any card with words in turn; the last one stands. */
  public MilScript answer(int code, int... words) {
    return answerAt(ANY_CARD, code, words);
  }

  /** The same for one card, which goes before {@link #answer}. */
  public MilScript answerAt(int card, int code, int... words) {
    if (code < 0x80
        || code > 0xFF
        || Arrays.stream(words).anyMatch(word -> word < NO_ANSWER || word > 0xFFFF)) {
      throw new IllegalArgumentException(
          "a read has a code from 0x80 to 0xFF, and its answer is 0 to 0xFFFF or NO_ANSWER");
    }
    answers.put(new Read(card, code), new Answers<>(Arrays.stream(words).boxed().toList()));
    return this;
  }

  /** Raises or drops a line such as {@link MilLink#DRD}. The driver sees it when time passes. */
  public MilScript interrupt(String line, boolean raised) {
    if (!MilBus.LINES.contains(line)) {
      throw new IllegalArgumentException(
          "the MIL bus has the lines " + MilBus.LINES + ", not " + Names.quote(line));
    }
    int bit = 1 << MilBus.LINES.indexOf(line);
    lines = raised ? lines | bit : lines & ~bit;
    return this;
  }

  /**
   * What was sent since the last call, reads aside, with the code and the word in hex: {@code
   * "write 06 0BB8"}, {@code "function 02"}.
   */
  public List<String> takeSent() {
    List<String> taken = List.copyOf(sent);
    sent.clear();
    return taken;
  }

  StandIn standIn() {
    return context -> new Bus();
  }

  private final class Bus implements MilBus {
    @Override
    public void open() {}

    @Override
    public void close() {}

    @Override
    public void write(int command, int data) {
      sent.add(String.format("write %02X %04X", command >> 8, data));
    }

    @Override
    public void function(int command) {
      sent.add(String.format("function %02X", command >> 8));
    }

    @Override
    public OptionalInt read(int command) {
      Answers<Integer> words =
          answers.getOrDefault(
              new Read(command & 0xFF, command >> 8),
              answers.get(new Read(ANY_CARD, command >> 8)));
      int word = words == null ? NO_ANSWER : words.next();
      return word == NO_ANSWER ? OptionalInt.empty() : OptionalInt.of(word);
    }

    @Override
    public int lines() {
      return lines;
    }
  }
}
