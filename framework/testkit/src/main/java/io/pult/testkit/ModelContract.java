package io.pult.testkit;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import io.pult.api.config.DeviceSpec;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.TimingConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The tests that every model must pass. They check each device of the setup.
 *
 * <pre>{@code
 * class HeaterContractTest extends ModelContract {
 *   HeaterContractTest() {
 *     super(new Heater());
 *   }
 * }
 * }</pre>
 */
public abstract class ModelContract {
  private static final int SPARE_VACC = 13;
  private static final int OFFLINE_BIT = 1 << 2;
  private static final Duration PULSE = Duration.ofMillis(100);

  private final TestSetup setup;
  private @Nullable TestController started;

  /** One device of a model, on its link type's simulator. */
  protected ModelContract(DeviceModel<?> model) {
    this(TestController.setup().device("", model));
  }

  /** For a model that needs options, an address, other devices or a script. */
  protected ModelContract(TestSetup setup) {
    this.setup = setup;
  }

  /** The virtual time in which a device must start and take all its readings. */
  protected Duration settlingTime() {
    return Duration.ofSeconds(12);
  }

  @BeforeEach
  final void startController() {
    boolean pulsed =
        setup.plugins().models().stream()
            .anyMatch(
                model ->
                    model.properties().stream()
                        .anyMatch(form -> form.slave() && model.isReading(form.name())));
    if (pulsed && setup.timing.isEmpty() && !setup.manualTiming) {
      setup.timing(TimingConfig.of(List.of(0), PULSE));
    }
    started = setup.start();
    settle();
  }

  @AfterEach
  final void stopController() {
    if (started != null) {
      started.close();
    }
  }

  @Test
  final void describesEveryPropertyAndOption() {
    List<String> missing = new ArrayList<>();
    for (Subject subject : all()) {
      if (subject.model().description().isBlank()) {
        missing.add("the model " + subject.model().name());
      }
      subject
          .own()
          .filter(form -> form.description().isBlank())
          .map(subject::label)
          .forEach(missing::add);
      Stream.concat(
              subject.model().options().stream(),
              isPanel(subject) ? Stream.empty() : subject.model().linkType().options().stream())
          .filter(option -> option.description().isBlank())
          .forEach(option -> missing.add("the option " + option.key()));
    }
    assertTrue(
        missing.isEmpty(), () -> "describe(...) is missing for " + String.join(", ", missing));
  }

  @Test
  final void hasTheMandatoryPropertiesInTheirLayouts() {
    for (Subject subject : all()) {
      assertEquals(
          List.of(
              "ACTIV R BitSet16 slave",
              "ACTIV W BitSet16 slave",
              "COPYSET W BitSet16 slave",
              "EQMERROR RA Integer32 slave",
              "INFOSTAT RA BitSet32",
              "INIT N None",
              "POWER R BitSet16",
              "POWER W BitSet16",
              "RESET N None",
              "STATUS R BitSet32",
              "VERSION RA BitSet8"),
          subject.forms().stream()
              .filter(form -> Subject.MANDATORY.contains(form.name()))
              .map(
                  form ->
                      form.name()
                          + " "
                          + form.propertyClass()
                          + " "
                          + form.data().type().label()
                          + (form.slave() ? " slave" : ""))
              .sorted()
              .toList(),
          subject.name());
      TestDevice device = subject.device();
      assertTrue(device.get(Standard.VERSION).matches("[ -~]{48}"), "VERSION is 48 characters");
      int status = device.get(Standard.STATUS);
      int[] info = device.get(Standard.INFOSTAT);
      assertEquals(25, info.length, "the words of INFOSTAT");
      assertEquals(status, info[0], "INFOSTAT begins with STATUS");
      assertEquals(
          1,
          info[1] >>> 31,
          "INFOSTAT has ACTIV of accelerator 0 in the top bit of its second word");
      int[] errors = device.get(Standard.EQMERROR);
      int ring = 1 + (errors[0] & 0xFF) + (errors[0] >> 8);
      assertEquals(ring + 3 + errors[ring], errors.length, "EQMERROR ends with its ring");
      assertTrue(
          device.read(Standard.POWER).quality().isValid(),
          () -> "POWER of " + subject.name() + " is not known after the start");
    }
  }

  @Test
  final void refusesWhatIsBeyondItsLimitsAndSendsNothing() {
    for (Subject subject : all()) {
      try (TestTrace trace = pult().trace(subject.device().describe().device().link())) {
        for (PropertyInfo form : subject.forms()) {
          boolean write = form.propertyClass().isWrite();
          Value good = Samples.data(form.data(), false);
          for (long[] params : Samples.badParams(form)) {
            assertRefused(subject, form, params, good, ErrorCode.BAD_PARAMETER, trace);
          }
          for (Value bad : write ? Samples.badData(form.data()) : List.<Value>of()) {
            assertRefused(
                subject, form, Samples.params(form, false), bad, ErrorCode.BAD_DATA, trace);
          }
        }
      }
    }
  }

  /**
   * A named refusal is fine. INTERNAL means that the declaration admits what the code cannot do.
   */
  @Test
  final void copesWithWhatIsAtItsLimits() {
    List<String> crashes = new ArrayList<>();
    for (Subject subject :
        Stream.concat(devices().stream(), all().stream().filter(this::isPanel)).toList()) {
      for (PropertyInfo form : subject.own().toList()) {
        for (boolean greatest : List.of(true, false)) {
          subject
              .ask(form, Samples.params(form, greatest), Samples.data(form.data(), greatest))
              .filter(failure -> failure.code() == ErrorCode.INTERNAL)
              .ifPresent(failure -> crashes.add(subject.label(form) + ": " + failure.getMessage()));
          // A pulsed setting reaches its EQM only in the next pulse.
          pult().advance(PULSE.multipliedBy(form.slave() ? 2 : 0));
        }
      }
      subject.device().report().ring().stream()
          .map(DeviceReport.ErrorEntry::text)
          .filter(text -> text.matches(".*\\bjava\\.[\\w.]+(Exception|Error)\\b.*"))
          .forEach(text -> crashes.add(subject.name() + ": " + text));
    }
    assertTrue(crashes.isEmpty(), () -> "at the declared limits: " + String.join("\n", crashes));
  }

  @Test
  final void resetKeepsSettingsAndSubscriptions() {
    for (Subject subject : devices()) {
      Map<PropertyInfo, Value> kept = new LinkedHashMap<>();
      List<PropertyInfo> settings =
          subject
              .own()
              .filter(
                  form -> form.propertyClass().isWrite() && subject.model().isSetting(form.name()))
              .toList();
      // A setting that the device refuses in its present state keeps the value that it has.
      settings.forEach(
          form -> subject.ask(form, Samples.params(form, false), Samples.data(form.data(), true)));
      pult().advance(settlingTime());
      settings.forEach(
          form ->
              subject
                  .read(form)
                  .filter(reading -> reading.quality().isValid())
                  .ifPresent(reading -> kept.put(form, reading.value())));
      restart(subject, Standard.RESET, List.of(0, 1));
      kept.forEach(
          (form, value) ->
              assertEquals(
                  Optional.of(value),
                  subject.read(form).map(Reading::value),
                  "after RESET, " + subject.label(form)));
    }
  }

  @Test
  final void initForgetsSettingsAndKeepsSubscriptions() {
    devices().forEach(subject -> restart(subject, Standard.INIT, List.of(0, 1, 0)));
  }

  @Test
  final void showsTheLossOfItsLinkAndComesBackUnaided() {
    Map<Subject, List<PropertyInfo>> valid = new LinkedHashMap<>();
    devices()
        .forEach(
            subject ->
                valid.put(subject, subject.readings().stream().filter(subject::isValid).toList()));
    List<String> links =
        devices().stream()
            .map(subject -> subject.device().describe().device().link())
            .distinct()
            .toList();
    links.forEach(pult()::cutLink);
    assertAll("when the link fails", devices().stream().map(subject -> () -> assertLost(subject)));
    pult().advance(Duration.ofSeconds(30));
    assertAll(
        "after 30 s without a link", devices().stream().map(subject -> () -> assertLost(subject)));
    links.forEach(pult()::restoreLink);
    // The longest wait between two attempts to open a link.
    pult().advance(Duration.ofSeconds(5).plus(settlingTime()));
    valid.forEach((subject, forms) -> assertBack(subject, forms, "the link's return"));
  }

  private void restart(Subject subject, Property<Void> start, List<Integer> expectedActiv) {
    List<PropertyInfo> valid = subject.readings().stream().filter(subject::isValid).toList();
    Map<PropertyInfo, TestSubscription> watched = new LinkedHashMap<>();
    valid.stream()
        .filter(form -> subject.model().isReading(form.name()))
        .forEach(
            form ->
                watched.put(form, subject.select(form).subscribe(form.name(), Trigger.ON_CHANGE)));
    TestDevice spare = subject.device().vacc(SPARE_VACC);
    spare.set(Standard.ACTIV, 0);
    TestSubscription activ = spare.subscribe(Standard.ACTIV);
    spare.set(Standard.ACTIV, 1);

    subject.device().call(start);
    settle();

    DeviceSpec spec =
        pult().controller().config().links().stream()
            .flatMap(link -> link.devices().stream())
            .filter(device -> device.name().equals(subject.name()))
            .findFirst()
            .orElseThrow();
    assertEquals(
        spec.option(CommonOptions.ACTIVE).contains(SPARE_VACC) ? List.of(0, 1) : expectedActiv,
        activ.take(Standard.ACTIV),
        "ACTIV of " + subject.name() + " as a subscriber saw it through " + start);
    assertBack(subject, valid, start.name());
    watched.forEach(
        (form, subscription) -> {
          List<Update> updates = subscription.take();
          Reading last = updates.get(updates.size() - 1).reading();
          Reading now = subject.read(form).orElseThrow();
          assertEquals(
              List.of(now.value(), now.quality()),
              List.of(last.value(), last.quality()),
              "after " + start + ", the subscription to " + subject.label(form));
        });
  }

  private void assertRefused(
      Subject subject,
      PropertyInfo form,
      long[] params,
      Value data,
      ErrorCode code,
      TestTrace trace) {
    pult().runUntilIdle();
    trace.take();
    Optional<ErrorCode> outcome = subject.ask(form, params, data).map(PultException::code);
    pult().runUntilIdle();
    Supplier<String> request =
        () ->
            subject.label(form)
                + " with the parameters "
                + Names.quote(Arrays.toString(params))
                + " and the data "
                + Names.quote(data.toString());
    assertEquals(Optional.of(code), outcome, request);
    assertEquals(List.of(), trace.takeSent(), () -> "sent for " + request.get());
  }

  private static void assertLost(Subject subject) {
    TestDevice device = subject.device();
    assertTrue(!device.isOnline() && device.state() == DeviceState.ERROR, subject::condition);
    assertEquals(
        OFFLINE_BIT, device.get(Standard.STATUS) & OFFLINE_BIT, "the offline bit of STATUS");
    for (PropertyInfo form : subject.readings()) {
      assertFalse(
          subject.model().isReading(form.name()) && subject.isValid(form),
          () -> subject.label(form) + " looks valid");
    }
  }

  private static void assertBack(Subject subject, List<PropertyInfo> wereValid, String after) {
    assertTrue(subject.isWell(), () -> "after " + after + ", " + subject.condition());
    List<String> invalid =
        wereValid.stream().filter(form -> !subject.isValid(form)).map(subject::label).toList();
    assertTrue(
        invalid.isEmpty(),
        () -> "valid before " + after + " but not after it: " + String.join(", ", invalid));
  }

  private void settle() {
    all().forEach(subject -> subject.device().vacc(0).set(Standard.ACTIV, 1));
    pult().advance(settlingTime());
    all()
        .forEach(
            subject ->
                assertTrue(subject.isWell(), () -> "after its start, " + subject.condition()));
  }

  private List<Subject> devices() {
    return all().stream().filter(subject -> !isPanel(subject)).toList();
  }

  private List<Subject> all() {
    TestController pult = pult();
    return pult.controller().devices().stream()
        .map(
            info ->
                new Subject(pult, pult.device(info.name()), pult.controller().model(info.name())))
        .toList();
  }

  private boolean isPanel(Subject subject) {
    return pult().controller().config().links().stream()
        .flatMap(link -> link.devices().stream())
        .noneMatch(device -> device.name().equals(subject.name()));
  }

  private TestController pult() {
    return Objects.requireNonNull(started);
  }
}
