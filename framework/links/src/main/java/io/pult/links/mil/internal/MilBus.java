package io.pult.links.mil.internal;

import io.pult.links.mil.MilLink;
import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;

/** A MIL bus master. A command word is the function code times 256 plus the card's address. */
public interface MilBus {
  /** The interrupt lines, each at the place of its bit in {@link #lines}. */
  List<String> LINES = List.of(MilLink.INTERLOCK, MilLink.DRD, MilLink.DRQ);

  void open() throws IOException;

  /** Ends the connection. Safe for any thread; makes a blocked call fail. */
  void close();

  void write(int command, int data) throws IOException;

  void function(int command) throws IOException;

  /** The card's answer; empty if none came or it was damaged. */
  OptionalInt read(int command) throws IOException;

  /** The interrupt lines that are raised now. */
  int lines() throws IOException;
}
