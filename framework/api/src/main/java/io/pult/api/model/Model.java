package io.pult.api.model;

import io.pult.api.Field;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * The declarations of a model. The runtime adds the properties of {@link Standard}.
 *
 * <p>A USR runs on a network thread, never blocks and cannot reach the link. An EQM runs on its
 * link's one thread. Parameters and data have been checked before either sees them.
 */
public interface Model<L> {
  /** The name that the configuration uses. Required. */
  void name(String name);

  /** The model's number, 1 to 255, which its error codes carry. The default is 255. */
  void number(int number);

  void describe(String description);

  /** Up to 12 characters each, for VERSION. The default is the version of the model's jar. */
  void version(String usrs, String eqms, String variant);

  /** The addresses that its devices take, where they differ from the link type's. */
  void address(Addressing addressing);

  /** The keys that its devices take in the configuration. */
  void options(Option<?>... options);

  /** Checks a device's options together; throws {@link IllegalArgumentException} with the cause. */
  void validate(Consumer<DeviceSpec> check);

  /** Gives a property limits or bounds that depend on the device's options. */
  <T> void refine(
      Property<T> property, BiFunction<DeviceSpec, Property<T>, Property<T>> refinement);

  /** A setting that lives in the table alone, to read and write. */
  <T> void setting(Property<T> property);

  /**
   * A setting that an EQM sends to the hardware, and that the table keeps once the EQM has run. It
   * is invalid until it is written, restored or set by an EQM.
   *
   * <p>Where the controller has timing, a slave setting goes to the table at once, and its EQM runs
   * in every pulse of each active accelerator, with that accelerator's value. Nothing is sent until
   * some accelerator has been given a value. What a start EQM sets counts as found in the hardware,
   * and is neither sent nor saved.
   */
  <T> Command<T> setting(Property<T> property, Eqm.Write<L, T> eqm);

  /** A value in the table that EQMs set. It is invalid until they do, and after a link failure. */
  <T> void reading(Property<T> property);

  /** A master reading that an EQM takes once a period. */
  <T> void reading(Property<T> property, Duration period, Eqm.Read<L, T> eqm);

  /** A reading that an EQM takes at a timing event, for each active accelerator. */
  <T> void readingAt(int event, Property<T> property, Eqm.Read<L, T> eqm);

  /** A place in the table that clients do not see. It stays valid when the link fails. */
  <T> void store(Property<T> property);

  /** A place in the table that clients do not see, and that is valid as a reading is. */
  <T> void storeReading(Property<T> property);

  /**
   * A read form that a USR computes from the table, which it must not change unless the property is
   * consuming. The result has the worst quality and the latest time of what the USR looked at.
   */
  <T> void read(Property<T> property, Usr.Read<T> usr);

  /** A write form that a USR serves from the table alone, in one atomic step. */
  <T> void write(Property<T> property, Usr.Write<T> usr);

  /** A read form that asks the hardware each time. */
  <T> Command<Void> query(Property<T> property, Eqm.Read<L, T> eqm);

  /** The same in several steps, of which one calls {@link Device#answer}. */
  Command<Void> steppedQuery(Property<?> property, Eqm<L> eqm);

  /** A write form that an EQM serves, and of which the table keeps nothing. */
  <T> Command<T> command(Property<T> property, Eqm.Write<L, T> eqm);

  /** A property of class N. */
  Command<Void> call(String name, Eqm<L> eqm);

  /** A property of class N with parameters, from {@link Property#call}. */
  Command<Void> call(Property<Void> property, Eqm<L> eqm);

  /** An EQM that runs once a period, without drift, from the device's start on. */
  void every(Duration period, Task task, Eqm<L> eqm);

  /** An EQM that runs when it is triggered or started. */
  void task(Task task, Eqm<L> eqm);

  /** An EQM for an interrupt line. Interrupts that come before it has begun merge into one run. */
  void onInterrupt(String line, Task task, Eqm<L> eqm);

  /**
   * An EQM for a timing event, run where ACTIV is set for the event's accelerator. All EQMs of one
   * pulse see the slave settings as the first of them did.
   */
  void onEvent(int event, Task task, Eqm<L> eqm);

  /** Runs once, before the device's first cold start. */
  void onStartup(Eqm<L> eqm);

  /**
   * The cold start: at start-up, and at INIT once the table is back at its initial values. The
   * default is the warm start. A start that fails is tried again, with back-off.
   */
  void onColdStart(Eqm<L> eqm);

  /** The warm start: at RESET, and when the link or the device comes back. Settings are kept. */
  void onWarmStart(Eqm<L> eqm);

  /** Runs when the controller stops in order, if the device is online. It has no further steps. */
  void onShutdown(Eqm<L> eqm);

  /** Switches the power. Without this EQM, POWER reads on and refuses off. */
  Command<Standard.Power> power(Eqm.Write<L, Standard.Power> eqm);

  /**
   * Names the model's own status bits, which STATUS shows from bit 8 up.
   *
   * @param warningMask those of them, counted from 0, that raise STATUS's hardware warning
   */
  void status(int warningMask, String... bits);

  /** Runs before a client's read of STATUS is answered, while the device is online. */
  void onStatusRead(Eqm<L> eqm);

  /** Makes event mode the default of its devices: commands wait for the command event. */
  void eventMode();

  /**
   * Keeps a device in {@code error} until a cold or warm start, and refuses its commands meanwhile,
   * urgent ones aside. By default the failure of an EQM is over when that EQM next succeeds.
   */
  void holdErrorsUntilReset();

  /** Declares parts that clients can own, and the USR that tidies up when an owner's lease ends. */
  void resource(Resource resource, Usr.OwnerLost ownerLost);

  /** An on-site display: {@code pult diag NAME DEVICE PARAMETER...}, from the table file alone. */
  void display(String name, String description, List<Field> parameters, Display display);

  /**
   * Gives each device on a {@code sim:} link simulated hardware, and a front panel as the device
   * NAME_SIM. The panel's EQMs get the hardware as their link, run on the same thread as the
   * device's, and work while the link is down.
   *
   * @param bus the class of the link's simulation
   * @param plugIn makes one device's hardware and connects it to the bus
   */
  <B, H> void simulator(Class<B> bus, BiFunction<B, DeviceSpec, H> plugIn, DeviceModel<H> panel);
}
