package io.pult.testkit;

import io.pult.api.Clock;
import io.pult.links.stream.ByteStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The far end of a serial or TCP link, whose answers the test gives. A request is what the driver
 * writes in one piece; one that has no answer is met with silence. The script may be changed at any
 * time.
 *
 * <pre>{@code
 * StreamScript line = new StreamScript().answer("TEMP?", "21.5", "22.0");
 * TestController pult = TestController.setup().script(line).device("T1", new Thermostat()).start();
 * }</pre>
 */
public final class StreamScript {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final Pattern LINE = Pattern.compile("(.*?)(\r\n|\r|\n|)", Pattern.DOTALL);

  private final Map<String, Answers<String>> toLines = new HashMap<>();
  private final Map<String, Answers<byte[]>> toBytes = new HashMap<>();
  private final List<byte[]> sent = new ArrayList<>();
  private final Deque<Byte> input = new ArrayDeque<>();
  private Runnable listener = () -> {};
  private boolean clearToSend = true;

  /**
   * Answers a line of text with lines in turn; the last one stands. Each ends as the request did.
   * An empty one is silence.
   */
  public StreamScript answer(String request, String... lines) {
    toLines.put(request, new Answers<>(List.of(lines)));
    return this;
  }

  /** The same for bytes in hex, such as {@code "21 24 05"}. Nothing is added to them. */
  public StreamScript answerHex(String request, String... answers) {
    toBytes.put(
        HEX.formatHex(HEX.parseHex(request)),
        new Answers<>(Stream.of(answers).map(HEX::parseHex).toList()));
    return this;
  }

  /** Sends text unasked, exactly as it is given. */
  public void send(String text) {
    receive(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  public void sendHex(String bytes) {
    receive(HEX.parseHex(bytes));
  }

  /** Sets CTS. While it is low the driver cannot write. */
  public StreamScript clearToSend(boolean clear) {
    clearToSend = clear;
    return this;
  }

  /** The requests since the last take, as text without their line ends. */
  public List<String> takeSent() {
    return take(bytes -> line(bytes).group(1));
  }

  public List<String> takeSentHex() {
    return take(HEX::formatHex);
  }

  StandIn standIn() {
    return context -> new Near(context.clock());
  }

  private List<String> take(Function<byte[], String> format) {
    List<String> taken = sent.stream().map(format).toList();
    sent.clear();
    return taken;
  }

  private void receive(byte[] bytes) {
    for (byte value : bytes) {
      input.add(value);
    }
    listener.run();
  }

  private static Matcher line(byte[] bytes) {
    Matcher line = LINE.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
    if (!line.matches()) {
      throw new IllegalStateException("any text is a line");
    }
    return line;
  }

  private final class Near implements ByteStream {
    private final Clock clock;

    Near(Clock clock) {
      this.clock = clock;
    }

    @Override
    public void open() {
      input.clear();
    }

    @Override
    public boolean write(byte[] bytes, long deadline) {
      if (!clearToSend) {
        clock.sleepUntil(deadline);
        return false;
      }
      sent.add(bytes.clone());
      Matcher request = line(bytes);
      Answers<byte[]> frames = toBytes.get(HEX.formatHex(bytes));
      Answers<String> lines = toLines.get(request.group(1));
      if (frames != null) {
        receive(frames.next());
      } else if (lines != null) {
        String answer = lines.next();
        send(answer.isEmpty() ? "" : answer + request.group(2));
      }
      return true;
    }

    @Override
    public int read(byte[] into, long deadline) {
      int count = 0;
      while (count < into.length && !input.isEmpty()) {
        into[count++] = input.remove();
      }
      if (count == 0) {
        clock.sleepUntil(deadline);
      } else if (!input.isEmpty()) {
        listener.run();
      }
      return count;
    }

    @Override
    public void onInput(Runnable changed) {
      listener = changed;
    }

    @Override
    public void close() {}
  }
}
