package io.pult.models.railway;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.config.Options;
import io.pult.models.railway.internal.driver.RailOptions;
import io.pult.models.railway.internal.sim.SimulatedAccessory;
import io.pult.models.railway.internal.sim.SimulatedInterface;
import io.pult.models.railway.internal.sim.SimulatedLoco;
import io.pult.models.railway.internal.sim.SimulatedStation;
import io.pult.testkit.TestClient;
import io.pult.testkit.TestController;
import io.pult.testkit.TestDevice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seeded commands from several clients over a bad line. TestDevice fails a request that ends twice.
 */
class SoakTest {
  private static final int COMMANDS = 10_000;
  private static final List<String> LOCOS = List.of("LOK1", "LOK2");
  private static final List<String> ACCESSORIES = List.of("W1", "W2", "W3", "EK1", "EK2");

  private final List<CompletableFuture<Boolean>> requests = new ArrayList<>();
  private final List<String> mismatches = new ArrayList<>();
  private TestController pult;
  private Random random;

  /** The first row spoils 5 % of frames in all, the second 5 % in each of the three ways. */
  @ParameterizedTest
  @CsvSource({"1, 1.7, LI101F", "2, 5, LI_USB"})
  void everyRequestEndsNoCoilStaysOnAndEveryConfirmedSettingIsOnTheLayout(
      int seed, String percent, RailOptions.Interface kind) {
    random = new Random(seed);
    pult =
        Paper.start(Paper.layout("sim:xpressnet", Options.NONE.with(RailOptions.INTERFACE, kind)));
    TestDevice panel = pult.device("RAIL_SIM");
    panel.set(InterfacePanel.SEED, seed);
    Stream.of("DROP", "DAMAGE", "BUSY").forEach(fault -> panel.set(fault, percent));
    List<TestClient> clients = List.of(pult.client("a"), pult.client("b"));

    while (requests.size() < COMMANDS) {
      int first = requests.size();
      IntStream.rangeClosed(0, random.nextInt(4))
          .forEach(i -> requests.add(command(clients.get(random.nextInt(2)))));
      pult.runUntil(
          () ->
              requests.subList(first, requests.size()).stream()
                  .allMatch(CompletableFuture::isDone));
    }
    pult.advance(Duration.ofSeconds(20));

    assertThat(mismatches).isEmpty();
    assertThat(panel.get(InterfacePanel.COILS)).isZero();
    List<ErrorCode> failures =
        requests.stream()
            .filter(CompletableFuture::isCompletedExceptionally)
            .map(
                request ->
                    ((PultException) request.handle((done, failure) -> failure.getCause()).join())
                        .code())
            .toList();
    long overtaken = failures.stream().filter(ErrorCode.WRONG_STATE::equals).count();
    int longest =
        Stream.of("W1", "W2", "W3")
            .mapToInt(name -> pult.device(name + "_SIM").get(AccessoryPanel.LONGEST))
            .max()
            .orElseThrow();
    System.out.printf(
        "%s %% each: of %d, %d were overtaken by a stop and %d failed; longest turnout pulse %d ms%n",
        percent, requests.size(), overtaken, failures.size() - overtaken, longest);
    assertThat(failures).doesNotContain(ErrorCode.INTERNAL).hasSizeLessThan(COMMANDS / 20);
    assertThat(longest).isLessThan(10_000);
    pult.close();
  }

  private CompletableFuture<Boolean> command(TestClient client) {
    int kind = random.nextInt(100);
    TestDevice loco = client.device(LOCOS.get(random.nextInt(LOCOS.size())));
    SimulatedLoco train = pult.hardware(loco.name() + "_SIM", SimulatedLoco.class);
    SimulatedStation station = pult.hardware("RAIL_SIM", SimulatedInterface.class).station();
    if (kind < 40) {
      int step = random.nextInt(127);
      return checked(
          loco.startSet(Loco.SPEED, step),
          "speed",
          () -> train.step() == step && loco.get(Loco.SPEED) == step);
    } else if (kind < 52) {
      boolean forward = random.nextBoolean();
      return checked(
          loco.startSet(Loco.DIRECTION, Loco.Direction.of(forward)),
          "direction",
          () -> train.isForward() == forward);
    } else if (kind < 70) {
      int functions = random.nextInt(1 << 29) & (random.nextBoolean() ? 0x1F : -1);
      return checked(
          loco.startSet(Loco.FUNCTIONS, functions),
          "functions",
          () -> train.functions() == functions);
    } else if (kind < 95) {
      return accessory(client.device(ACCESSORIES.get(random.nextInt(ACCESSORIES.size()))));
    } else if (kind < 97) {
      return checked(loco.startCall("ESTOP"), "emergency stop", () -> train.step() == 0);
    } else if (kind < 98) {
      return checked(
          client.device("RAIL").startCall("STOP"),
          "stop",
          () -> station.state() == SimulatedStation.State.STOPPED);
    }
    return checked(
        client.device("RAIL").startCall("RESUME"),
        "resume",
        () -> station.state() == SimulatedStation.State.RUNNING);
  }

  private CompletableFuture<Boolean> accessory(TestDevice device) {
    SimulatedAccessory coils = pult.hardware(device.name() + "_SIM", SimulatedAccessory.class);
    if (device.name().startsWith("EK")) {
      int pulses = coils.pulses();
      return checked(
          device.startCall("RAISE"),
          "uncoupler",
          () -> coils.pulses() > pulses && !coils.isCoilOn());
    }
    boolean straight = random.nextBoolean();
    return checked(
        device.startSet(
            Turnout.THROW, straight ? Turnout.Setting.STRAIGHT : Turnout.Setting.DIVERGING),
        "turnout",
        () -> coils.output().equals(OptionalInt.of(straight ? 1 : 0)) && !coils.isCoilOn());
  }

  /**
   * Looks at the layout at the moment of the confirmation, unless a newer write was sent instead.
   */
  private CompletableFuture<Boolean> checked(
      CompletableFuture<Boolean> request, String what, BooleanSupplier isOnLayout) {
    String name = what + " of command " + requests.size();
    return request.thenApply(
        superseded -> {
          if (!superseded && !isOnLayout.getAsBoolean()) {
            mismatches.add(name);
          }
          return superseded;
        });
  }
}
