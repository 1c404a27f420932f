package io.pult.models.railway;

import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.links.stream.LineSettings;
import io.pult.links.stream.SimulatedLine;
import io.pult.links.stream.Simulator;
import io.pult.models.railway.internal.sim.Mischief;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The simulated railway, for {@code pult sim xpressnet}. */
public final class XpressNetSimulator implements Simulator {
  private static final Map<Mischief.Chance, Option<Double>> CHANCES =
      new EnumMap<>(
          Map.of(
              Mischief.Chance.DROP, percent("drop", "of frames that are lost"),
              Mischief.Chance.DAMAGE, percent("damage", "of frames that get a bit flipped"),
              Mischief.Chance.BUSY, percent("busy", "of commands that are answered busy")));
  private static final Option<Integer> SEED =
      Option.integer("seed", 0, Integer.MAX_VALUE)
          .orElse(1)
          .describe("Decides which frames those are");
  private static final Option<Mischief.Answers> ANSWERS =
      Option.choice("answers", Mischief.Answers.class)
          .orElse(Mischief.Answers.NORMAL)
          .describe("How commands are answered");

  @Override
  public String name() {
    return XpressNetLinkType.NAME;
  }

  @Override
  public String description() {
    return "A Lenz LI101F or LI-USB with command station, locos and turnouts";
  }

  @Override
  public LineSettings line() {
    return XpressNetLinkType.LI101F;
  }

  @Override
  public int port() {
    return 5550;
  }

  @Override
  public List<Option<?>> options() {
    return Stream.<Option<?>>concat(CHANCES.values().stream(), Stream.of(SEED, ANSWERS)).toList();
  }

  @Override
  public void connect(SimulatedLine line, Options options) {
    Mischief mischief = new SimulatedInterface(line).mischief();
    CHANCES.forEach((chance, option) -> mischief.setPercent(chance, options.get(option)));
    mischief.seed(options.get(SEED));
    mischief.setAnswers(options.get(ANSWERS));
  }

  private static Option<Double> percent(String key, String what) {
    return Option.real(key, 0, 100).orElse(0.0).describe("The percentage " + what);
  }
}
