package io.pult.links.mil;

import java.io.IOException;

/**
 * One interface card on a MIL bus, as an EQM sees it. Only for the link's thread, so a sequence of
 * calls within one EQM is never interleaved with another.
 *
 * <p>Nothing is ever repeated, because a read may clear a counter and a write may advance one. An
 * {@link IOException} means that the way to the bus has failed.
 *
 * <p>The three interrupt lines belong to the whole bus and name no card. While one is raised, the
 * connected EQMs of every device run again and again: each asks its own card, and quiets it.
 */
public interface MilLink {
  /** The interlock line, for {@code Model.onInterrupt}. */
  String INTERLOCK = "INTERLOCK";

  /** The data ready line. */
  String DRD = "DRD";

  /** The data request line. */
  String DRQ = "DRQ";

  /** The card's address, 0 to 255. */
  int address();

  /**
   * Sends a word. The bus acknowledges no write, so this succeeds without a card too: end a
   * sequence with a read or with {@link #confirm}.
   *
   * @param code a function code from 0x00 to 0x7F
   * @param data 16 bits, signed or unsigned
   */
  void write(int code, int data) throws IOException;

  /** Sends a function code from 0x00 to 0x7F that takes no data. Unacknowledged, as a write is. */
  void function(int code) throws IOException;

  /**
   * Reads a word, 0 to 0xFFFF.
   *
   * @param code a function code from 0x80 to 0xFF
   * @throws io.pult.api.PultException TIMEOUT if no valid answer came; the card may have acted
   */
  int read(int code) throws IOException;

  /** Reads the card's status (code 0xC0), so that writes to a missing card end in TIMEOUT. */
  void confirm() throws IOException;

  /** Whether the card answers a read of its status. */
  boolean answers() throws IOException;

  /** Another card on the same bus. Declare its address with {@code Addressing.alsoAt}. */
  MilLink card(int address);
}
