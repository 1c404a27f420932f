package io.pult.api.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a text file however an editor saved it: UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark, or Windows-1252; with LF, CRLF or CR.
 */
public final class TextFile {
  public static final int MAX_BYTES = 16 << 20;

  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char DOS_END_OF_FILE = 0x1A;
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final int SAMPLE_BYTES = 256;

  /** Western words have no four accented letters in a row. */
  private static final Pattern COMMENT_OR_OTHER_SCRIPT =
      Pattern.compile("(?<!\\S)#.*|([^\\p{ASCII}\\h]{4,})");

  private TextFile() {}

  /**
   * Returns the text with LF for every line end.
   *
   * @throws ConfigException if the file is missing, too large or no text
   */
  public static String read(Path file) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new ConfigException(name, 0, "this is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return decode(name, in.readNBytes(MAX_BYTES + 1));
    } catch (NoSuchFileException e) {
      throw new ConfigException(name, 0, "there is no such file");
    } catch (AccessDeniedException e) {
      throw new ConfigException(name, 0, "this user may not read the file");
    } catch (IOException e) {
      throw new ConfigException(name, 0, "cannot read the file: " + e.getMessage());
    }
  }

  /** As {@link #read}, for bytes that came another way. Mistakes carry the given name. */
  public static String decode(String name, byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new ConfigException(name, 0, "the file is larger than " + (MAX_BYTES >> 20) + " MiB");
    }
    Charset charset = detect(bytes);
    int start = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
    String text;
    try {
      text =
          charset
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes, start, bytes.length - start))
              .toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(StandardCharsets.UTF_8)) {
        throw new ConfigException(
            name, 0, "the file begins as " + charset + " text, but is damaged or cut short");
      }
      text = notUtf8(name, ByteBuffer.wrap(bytes, start, bytes.length - start));
    }
    if (text.endsWith(String.valueOf(DOS_END_OF_FILE))) {
      text = text.substring(0, text.length() - 1);
    }
    // Files that were joined have a mark in the middle; a second conversion to CRLF doubles the CR.
    return text.replace(String.valueOf(BYTE_ORDER_MARK), "")
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }

  /**
   * Windows-1252; or UTF-8 into which an old editor has put some bytes, if that is the greater
   * part.
   */
  private static String notUtf8(String name, ByteBuffer bytes) {
    String whole = WINDOWS.decode(bytes.duplicate()).toString();
    int start = bytes.position();
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    CharBuffer mixed = CharBuffer.allocate(whole.length());
    BitSet strays = new BitSet();
    while (decoder.decode(bytes, mixed, true).isError()) {
      mixed.put(whole.charAt(bytes.position() - start));
      strays.set(bytes.position() - start);
      bytes.get();
    }
    requireWestern(name, whole, strays);
    mixed.flip();
    return mixed.chars().filter(c -> c > 0x7F).count() >= 2L * strays.cardinality()
        ? mixed.toString()
        : whole;
  }

  /** Another script's code page cannot be told from its bytes. In a comment that does no harm. */
  private static void requireWestern(String name, String whole, BitSet strays) {
    Matcher found = COMMENT_OR_OTHER_SCRIPT.matcher(whole);
    while (found.find()) {
      if (found.start(1) >= 0
          && IntStream.range(found.start(), found.end()).anyMatch(strays::get)) {
        throw new ConfigException(
            name,
            (int) whole.substring(0, found.end()).lines().count(),
            "this text is neither UTF-8 nor in the Western code page of Windows; save it as UTF-8");
      }
    }
  }

  /** Without a mark, the zero bytes of ASCII characters show the width and the byte order. */
  private static Charset detect(byte[] bytes) {
    int[] zeros = new int[4];
    int sample = Math.min(bytes.length, SAMPLE_BYTES);
    for (int i = 0; i < sample; i++) {
      zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
    }
    int units = sample / 4;
    if (units > 0 && zeros[3] >= units && zeros[2] > units / 2 && zeros[0] < units) {
      return Charset.forName("UTF-32LE");
    } else if (units > 0 && zeros[0] >= units && zeros[1] > units / 2 && zeros[3] < units) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(bytes, 0xFF, 0xFE)) {
      return StandardCharsets.UTF_16LE;
    } else if (startsWith(bytes, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    int surplus = zeros[1] + zeros[3] - zeros[0] - zeros[2];
    if (Math.abs(surplus) <= Math.max(1, sample / 32)) {
      return StandardCharsets.UTF_8;
    }
    return surplus > 0 ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xFF) == mark[i]);
  }
}
