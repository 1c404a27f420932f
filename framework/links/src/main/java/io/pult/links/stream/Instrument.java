package io.pult.links.stream;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Numbers;
import io.pult.api.PultException;
import io.pult.api.TraceEntry;
import io.pult.api.link.LinkContext;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.function.Supplier;

/**
 * The link of a device that answers requests: lines of text, or bytes. A model that names it as its
 * link needs no link type of its own. Each request first drops the input that nobody asked for, so
 * a late answer that has come by then is not taken for the next one.
 *
 * <p>Text is ISO 8859-1, so that every byte is one character. A missing answer is a TIMEOUT, which
 * puts the device in {@code error} and leaves the link up.
 */
public final class Instrument {
  /** The longest answer, in bytes. */
  public static final int MAX_ANSWER = ByteStream.BUFFER_SIZE;

  private final ByteStream stream;
  private final LinkContext context;
  private final String terminator;
  private final Duration timeout;
  private final ByteBuffer input = ByteBuffer.allocate(MAX_ANSWER);
  private String request = "";

  Instrument(ByteStream stream, LinkContext context) {
    this.stream = stream;
    this.context = context;
    terminator = context.spec().option(StreamLinkType.TERMINATOR).text();
    timeout = context.spec().option(StreamLinkType.TIMEOUT);
  }

  /** Sends a line and returns the line that answers it, both without their ends. */
  public String ask(String line) throws IOException {
    send(line);
    return readLine();
  }

  /** Sends a line whose answer is one number; any other answer is a HARDWARE error. */
  public double askNumber(String line) throws IOException {
    String answer = ask(line);
    return Numbers.parseReal(answer)
        .orElseThrow(
            () ->
                ErrorCode.HARDWARE.because(
                    "the answer to " + request + " is " + Names.quote(answer) + ", not a number"));
  }

  /** Sends bytes and returns an answer of a known length. */
  public byte[] ask(byte[] bytes, int answerLength) throws IOException {
    send(bytes);
    return read(answerLength);
  }

  /** Sends a line. Text that would end it early, and so start another command, is BAD_DATA. */
  public void send(String line) throws IOException {
    if (line.chars().anyMatch(c -> c == '\r' || c == '\n' || c > 0xFF)) {
      throw ErrorCode.BAD_DATA.because(
          Names.quote(line) + " must be one line of ISO 8859-1 characters");
    }
    write((line + terminator).getBytes(StandardCharsets.ISO_8859_1), Names.quote(line));
  }

  public void send(byte[] bytes) throws IOException {
    write(bytes, bytes.length + " bytes");
  }

  /** Reads the next line of an answer. CR or LF left over from the line before is dropped. */
  public String readLine() throws IOException {
    long deadline = deadline();
    byte end = (byte) terminator.charAt(terminator.length() - 1);
    int length = 0;
    do {
      fill(++length, deadline);
    } while (input.get(length - 1) != end);
    byte[] bytes = take(length);
    String line =
        new String(bytes, StandardCharsets.ISO_8859_1).replaceAll("\\A[\r\n]|\r?[\r\n]\\z", "");
    trace(TraceEntry.Kind.IN, bytes, () -> Names.quote(line));
    return line;
  }

  /** Reads the next bytes of an answer. */
  public byte[] read(int count) throws IOException {
    fill(count, deadline());
    byte[] bytes = take(count);
    trace(TraceEntry.Kind.IN, bytes, () -> count + " bytes");
    return bytes;
  }

  /**
   * The bare stream, for a protocol that these methods do not fit. What it carries is not traced.
   */
  public ByteStream stream() {
    return stream;
  }

  private void write(byte[] bytes, String meaning) throws IOException {
    input.clear();
    stream.discardInput();
    request = meaning;
    if (!stream.write(bytes, deadline())) {
      throw ErrorCode.TIMEOUT.because(
          "CTS stayed low, so " + meaning + " was not sent; is flow-control right?");
    }
    trace(TraceEntry.Kind.OUT, bytes, () -> meaning);
  }

  private void fill(int count, long deadline) throws IOException {
    if (count > MAX_ANSWER) {
      throw ErrorCode.HARDWARE.because(
          "the answer to " + request + " is longer than " + MAX_ANSWER + " bytes");
    }
    while (input.position() < count) {
      byte[] bytes = new byte[Math.min(256, input.remaining())];
      boolean late = context.clock().nanos() >= deadline;
      input.put(bytes, 0, stream.read(bytes, deadline));
      if (late && input.position() < count) {
        throw timedOut();
      }
    }
  }

  private PultException timedOut() {
    byte[] part = take(input.position());
    String message = "no answer to " + request + " within " + Numbers.format(timeout);
    if (part.length > 0) {
      trace(TraceEntry.Kind.IN, part, () -> "incomplete");
      message +=
          ", only "
              + Names.quote(new String(part, StandardCharsets.ISO_8859_1))
              + "; are baud and terminator right?";
    }
    return ErrorCode.TIMEOUT.because(message);
  }

  private byte[] take(int count) {
    byte[] bytes = new byte[count];
    input.flip().get(bytes).compact();
    return bytes;
  }

  private long deadline() {
    return context.clock().nanos() + timeout.toNanos();
  }

  private void trace(TraceEntry.Kind kind, byte[] bytes, Supplier<String> meaning) {
    if (context.tracer().isOn()) {
      context.tracer().record(kind, bytes, meaning.get());
    }
  }
}
