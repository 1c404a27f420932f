package org.example.knob;

import io.pult.api.Action;
import io.pult.api.PultException;
import io.pult.api.Range;
import io.pult.api.Reading;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.client.Listener;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/** Steers a magnet with the next free knob, whose displays show its name and actual current. */
public final class KnobClient {
  private static final double AMPERES_PER_INCREMENT = 0.1;
  private static final int KNOBS = 0;
  private static final int NEXT_FREE = 0xFE;

  private final RemoteProperty setCurrent;
  private final RemoteProperty lowerDisplay;
  private final Range limits;
  private final int knob;
  private final CompletableFuture<String> ended = new CompletableFuture<>();
  private String shown = "";

  /** Takes a knob, and steers until the client is closed or loses its connection. */
  KnobClient(PultClient pult, String box, String magnet, int vacc) {
    setCurrent = pult.property(magnet, "CURRENTS").vacc(vacc);
    limits = pult.describe(magnet).form("CURRENTS", Action.WRITE).data().range().orElseThrow();

    pult.property(box, "ALLOCATE").params(KNOBS, NEXT_FREE).write(1);
    knob = (int) pult.property(box, "ALLOCATE").params(KNOBS).read().value().asLong() & 0xFF;
    pult.property(box, "ACTIVATE").params(KNOBS, knob).write(Value.ofIntegers(1, vacc));
    RemoteProperty display = pult.property(box, "DISPLAY");
    display.params(KNOBS, knob, 1).write(String.format("%.8s", magnet));
    lowerDisplay = display.params(KNOBS, knob, 2);

    pult.property(magnet, "CURRENTI").vacc(vacc).subscribe(update -> show(update.reading()));
    pult.property(box, "VALUE")
        .params(KNOBS)
        .subscribe(
            new Listener() {
              @Override
              public void update(Update update) {
                steer(update.reading().value());
              }

              @Override
              public void disconnected(Update loss) {
                // The knob went with the connection.
                ended.complete(loss.problem());
              }
            });
  }

  public static void main(String[] args) {
    if (args.length != 4 || !args[3].matches("[0-9]|1[0-5]")) {
      System.err.println("usage: KnobClient HOST:PORT BOX MAGNET VACC   (VACC is 0 to 15)");
      System.exit(2);
    }
    try (PultClient pult = PultClient.builder(args[0]).name("knob-client").connect()) {
      KnobClient client = new KnobClient(pult, args[1], args[2], Integer.parseInt(args[3]));
      System.out.println("knob " + client.knob + " of " + args[1] + " steers " + args[2]);
      System.err.println(client.ended.join());
    } catch (PultException | IllegalArgumentException e) {
      System.err.println(e.getMessage());
    }
    System.exit(1);
  }

  /** While this is busy, further turns add up in the controller. */
  private void steer(Value pairs) {
    if (pairs.count() == 0) {
      return;
    }
    try {
      double wanted =
          setCurrent.read().value().asDouble() + pairs.longAt(1) * AMPERES_PER_INCREMENT;
      // In the supply's steps of 10 mA, so that rounding errors do not add up.
      double stepped = Math.rint(100 * wanted) / 100;
      setCurrent.write(Math.max(limits.min(), Math.min(limits.max(), stepped)));
    } catch (PultException e) {
      System.err.println("a turn of " + pairs.longAt(1) + " had no effect: " + e.getMessage());
    }
  }

  private void show(Reading actual) {
    String text =
        actual.quality().isValid()
            ? String.format(Locale.ROOT, "%6.2f A", actual.value().asDouble())
            : "   --- A";
    try {
      if (!text.equals(shown)) {
        lowerDisplay.write(text);
        shown = text;
      }
    } catch (PultException e) {
      System.err.println("the display is out of date: " + e.getMessage());
    }
  }
}
