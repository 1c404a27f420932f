package io.pult.links.mil.internal;

import io.pult.api.Clock;
import io.pult.api.Names;
import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.links.mil.SimulatedCard;
import io.pult.links.mil.SimulatedMilBus;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The back end of {@code sim:mil}. As on the real bus, a write to a missing card just vanishes. */
final class SimulatedBus implements MilBus, SimulatedMilBus {
  private final Clock clock;
  private final Map<Integer, Place> places = new HashMap<>();
  private Runnable changed = () -> {};
  private boolean connected = true;

  SimulatedBus(LinkContext context) {
    clock = context.clock();
    for (DeviceSpec device : context.spec().devices()) {
      device.address().ifPresent(address -> places.put(address, new Place(new RegisterCard())));
    }
  }

  /** Names who is told when {@link #lines} may have news. */
  void onChange(Runnable listener) {
    changed = listener;
  }

  @Override
  public Slot plug(int address, SimulatedCard card) {
    Place place = new Place(card);
    places.put(new Card(this, address).address(), place);
    return place;
  }

  @Override
  public void connect(boolean now) {
    connected = now;
    changed.run();
  }

  @Override
  public boolean isConnected() {
    return connected;
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public void open() throws IOException {
    requireConnected();
  }

  @Override
  public void close() {
    // The cards outlive the connection, and nothing here blocks.
  }

  @Override
  public void write(int command, int data) throws IOException {
    card(command).ifPresent(card -> card.write(command >> 8, data));
  }

  @Override
  public void function(int command) throws IOException {
    card(command).ifPresent(card -> card.function(command >> 8));
  }

  @Override
  public OptionalInt read(int command) throws IOException {
    int answer = card(command).map(card -> card.read(command >> 8)).orElse(SimulatedCard.NO_ANSWER);
    if (answer < SimulatedCard.NO_ANSWER || answer > 0xFFFF) {
      throw new IllegalStateException(
          "a simulated card must answer with 0 to 65535 or NO_ANSWER, not " + answer);
    }
    return answer == SimulatedCard.NO_ANSWER ? OptionalInt.empty() : OptionalInt.of(answer);
  }

  @Override
  public int lines() throws IOException {
    requireConnected();
    int lines = 0;
    for (Place place : places.values()) {
      lines |= place.plugged ? place.raisedLines : 0;
    }
    return lines;
  }

  private Optional<SimulatedCard> card(int command) throws IOException {
    requireConnected();
    Place place = places.get(command & 0xFF);
    return place != null && place.plugged ? Optional.of(place.card) : Optional.empty();
  }

  private void requireConnected() throws IOException {
    if (!connected) {
      throw new IOException("the simulated MIL bus is disconnected");
    }
  }

  private final class Place implements Slot {
    private final SimulatedCard card;
    private boolean plugged = true;
    private int raisedLines;

    Place(SimulatedCard card) {
      this.card = card;
    }

    @Override
    public void interrupt(String line, boolean raised) {
      if (!LINES.contains(line)) {
        throw new IllegalArgumentException(
            "the MIL bus has the lines " + LINES + ", not " + Names.quote(line));
      }
      int bit = 1 << LINES.indexOf(line);
      boolean rises = raised && (raisedLines & bit) == 0;
      raisedLines = raised ? raisedLines | bit : raisedLines & ~bit;
      if (rises) {
        changed.run();
      }
    }

    @Override
    public void connect(boolean now) {
      plugged = now;
      changed.run();
    }

    @Override
    public boolean isConnected() {
      return plugged;
    }
  }

  private static final class RegisterCard implements SimulatedCard {
    private final int[] registers = new int[0x80];

    @Override
    public void write(int code, int data) {
      registers[code] = data;
    }

    @Override
    public int read(int code) {
      return registers[code & 0x7F];
    }
  }
}
