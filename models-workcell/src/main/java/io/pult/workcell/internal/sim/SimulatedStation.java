package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;
import io.pult.workcell.internal.bus.StationId;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What all stations share: listening only when addressed, the time-out, mask and request. */
public abstract class SimulatedStation {
  /** The interrupt by which a station tells its panel that there is something new to show. */
  public static final String CHANGED = "changed";

  static final int[] NOTHING = {};

  /** The number in an address word that means the whole group. */
  static final int EVERYONE = 0b1111;

  final SimulatedBus bus;
  final StationId id;
  private final String panel;
  private @Nullable IntFunction<int[]> awaited;
  private long lastWord;
  private boolean connected = true;
  private boolean enabled;
  private boolean requesting;
  private boolean glitch;
  private boolean storm;

  SimulatedStation(SimulatedBus bus, DeviceSpec device) {
    this.bus = bus;
    id = StationId.of(device.address().orElseThrow());
    panel = device.name() + "_SIM";
  }

  /** Takes the low eight bits of an address word, and returns the reply. */
  abstract int[] addressed(int word);

  /** Returns its own parts to their state at power-up. */
  abstract void powerUp();

  /** Makes an interrupt request, which stands until the master acknowledges it. */
  public final void request() {
    requesting = true;
    changed();
  }

  /** Makes a request that is gone again when the next word comes. */
  public final void glitch() {
    glitch = true;
    changed();
  }

  /** While set, the request comes back as soon as it is acknowledged. */
  public final void storm(boolean endless) {
    storm = endless;
    changed();
  }

  public final void connect(boolean plugged) {
    connected = plugged;
    awaited = null;
    changed();
  }

  /** Holds its group's interrupt line active, as a short circuit does. */
  public final void shortLine(boolean active) {
    bus.shortLine(id.group(), active);
  }

  /** Sets the share of words that the whole line damages or loses. */
  public final void noiseRate(double share) {
    bus.noise().rate(share);
    bus.allChanged();
  }

  /** Switches it off and on. It comes up masked. */
  public final void powerCycle() {
    awaited = null;
    enabled = false;
    requesting = false;
    powerUp();
    changed();
  }

  public final Noise noise() {
    return bus.noise();
  }

  public final boolean isConnected() {
    return connected;
  }

  public final boolean isEnabled() {
    return enabled;
  }

  public final boolean isRequesting() {
    return requesting || glitch || storm;
  }

  public final boolean isStorming() {
    return storm;
  }

  public final boolean isLineShorted() {
    return bus.isShorted(id.group());
  }

  final boolean isInterrupting() {
    return connected && enabled && isRequesting();
  }

  final int[] hear(int word, long time) {
    IntFunction<int[]> step = time - lastWord > bus.stationTimeout ? null : awaited;
    awaited = null;
    lastWord = time;
    if (!connected) {
      return NOTHING;
    } else if (word > 0xFF) {
      return addressed(word & 0xFF);
    }
    return step == null ? NOTHING : step.apply(word);
  }

  /** Says what to do with the next word, unless that is an address or comes too late. */
  final void await(IntFunction<int[]> step) {
    awaited = step;
  }

  final void withdrawGlitch() {
    if (glitch) {
      glitch = false;
      changed();
    }
  }

  final int[] identify(int reply) {
    return bus.hasGrant(this) ? new int[] {reply} : NOTHING;
  }

  final int statusWord() {
    return 0b0100_0000 | (enabled ? 0b10_0000 : 0) | (isRequesting() ? 0b1_0000 : 0);
  }

  /** Takes {@code x x IE AI x x x x}, where 1 0011 in the last five bits ends the request. */
  final void writeStatus(int word) {
    if ((word & 0b1_1111) == 0b1_0011) {
      acknowledge();
    }
    enable(bit(word, 5));
  }

  final void enable(boolean allowed) {
    enabled = allowed;
    changed();
  }

  final void acknowledge() {
    requesting = false;
    changed();
  }

  final void changed() {
    bus.context.interrupt(panel, CHANGED);
    bus.linesChanged();
  }

  static boolean bit(int word, int number) {
    return ((word >> number) & 1) != 0;
  }
}
