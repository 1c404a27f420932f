package io.pult.models.railway;

import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Severity;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Fault;
import io.pult.api.model.Local;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Standard;
import io.pult.models.railway.internal.codec.CvMethod;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Nibble;
import io.pult.models.railway.internal.driver.Accessories;
import io.pult.models.railway.internal.driver.Job;
import io.pult.models.railway.internal.driver.Layout;
import io.pult.models.railway.internal.driver.Programming;
import io.pult.models.railway.internal.driver.Railway;
import io.pult.models.railway.internal.driver.Station;
import io.pult.models.railway.internal.driver.Track;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The command station, and with it the whole layout. */
public final class XpressNet implements DeviceModel<Railway> {
  static final String NAME = "XPRESSNET";

  /** How long a request of several frames may take, unless it names a deadline. */
  static final Duration LONG_TIMEOUT = Duration.ofSeconds(15);

  static final Property<Void> STOP =
      Property.call("STOP")
          .describe("Stops all locos at once, ahead of all other work; the power stays on");
  static final Property<Void> RESUME =
      Property.call("RESUME")
          .describe("Resumes operation after a stop or power-off, and clears LINKERROR");
  static final Property<Track> TRACK =
      Property.enumerated("TRACK", Track.class).describe("The state of the layout");
  static final Property<Integer> FEEDBACK =
      Property.bitSet8("FEEDBACK")
          .params(Field.of("module", 1, Nibble.GROUPS))
          .bits(
              IntStream.rangeClosed(1, 8).mapToObj(input -> "input" + input).toArray(String[]::new))
          .describe("The eight inputs of a feedback module; modules count from 1, as on a handset");
  static final Property<Integer> CV =
      Property.bitSet8("CV")
          .params(
              Field.of("cv", 1, 1024),
              Field.named("method", "direct", "paged", "register").orLeftOut())
          .describe(
              "A configuration variable of the decoder on the programming track; the main track is off meanwhile");
  static final Property<Integer> LINKERROR =
      Property.bitSet8("LINKERROR")
          .range(0, 6)
          .warning(0, 0)
          .describe(
              "The last error: 0 none, 1 host to interface, 2 interface to station, 3 unknown, 4 no answer, 5 slot lost, 6 overflow");
  static final Property<String> STATIONVERSION =
      Property.text("STATIONVERSION", 32).describe("The command station's version and type");
  static final Property<String> INTERFACEVERSION =
      Property.text("INTERFACEVERSION", 32)
          .describe("The interface's hardware and software versions");

  private static final Fault LINK_ERROR = new Fault(1, Severity.WARNING, "link error");
  private static final Fault NO_CONTACT =
      new Fault(2, Severity.ERROR, "the interface does not answer");
  private static final Fault NO_SLOT =
      new Fault(3, Severity.WARNING, "the interface has lost its slot on the bus");
  private static final Fault FAULT_STOP =
      new Fault(4, Severity.ERROR, "a fault has stopped all trains");
  private static final Fault OWED =
      new Fault(5, Severity.ERROR, "a stop or coil-off is not confirmed");

  private static final Map<Integer, String> STATION_TYPES =
      Map.of(0x00, "LZ100", 0x01, "LH200", 0x02, "Compact", 0x10, "multiMAUS", 0x12, "Z21");
  private static final Local<AtomicInteger> FEEDBACK_SEEN = Local.of(device -> new AtomicInteger());

  @Override
  public void define(Model<Railway> model) {
    model.name(NAME);
    model.number(40);
    model.describe("An XpressNet command station behind a Lenz interface");
    Stream.of(TRACK, LINKERROR, STATIONVERSION, INTERFACEVERSION).forEach(model::reading);
    Mirror.declare(model, XpressNet::start, XpressNet::publish);
    Mirror.dropAtHalt(model, RESUME, Route.ROUTE);

    model.call(STOP, device -> run(device, Station.stop(device.link()))).urgent();
    model.call(RESUME, device -> run(device, Station.resume(device.link()))).timeout(LONG_TIMEOUT);
    model
        .power(
            (device, power) ->
                run(
                    device,
                    power == Standard.Power.ON
                        ? Station.resume(device.link())
                        : Station.powerOff(device.link())))
        .urgent()
        .timeout(LONG_TIMEOUT)
        .describe("Track power: on (0) or off (1); on acts as RESUME");
    model.steppedQuery(FEEDBACK, XpressNet::readFeedback);
    model.steppedQuery(CV, XpressNet::readCv).timeout(Programming.LIMIT);
    model
        .command(
            CV, (device, value) -> run(device, programming(device, OptionalInt.of(value)).inTurn()))
        .timeout(Programming.LIMIT);
    Route.declare(model);
    model.simulator(
        Simulation.class, (simulation, device) -> simulation.hardware(), new InterfacePanel());
  }

  private static void start(Device<Railway> device) {
    device.link().watchStation(device.name());
    Route.showIdle(device);
  }

  private static void run(Device<Railway> device, Job job) throws IOException {
    job.run(device, XpressNet::publish);
  }

  private static void readFeedback(Device<Railway> device) throws IOException {
    int group = device.param(0) - 1;
    Job answer =
        Job.of(
            done ->
                done.answer(
                    FEEDBACK,
                    done.link()
                        .layout()
                        .inputs(group)
                        .orElseThrow(
                            () ->
                                ErrorCode.TIMEOUT.because(
                                    "contact was lost while the module was read"))));
    Job.inOrder(Accessories.readFeedback(device.link(), group), answer).run(device, done -> {});
  }

  private static void readCv(Device<Railway> device) throws IOException {
    Programming reading = programming(device, OptionalInt.empty());
    run(device, Job.inOrder(reading.inTurn(), Job.of(done -> done.answer(CV, reading.value()))));
  }

  private static Programming programming(Device<Railway> device, OptionalInt written) {
    CvMethod method =
        List.of(CvMethod.DIRECT, CvMethod.PAGED, CvMethod.REGISTER).get(device.param(1));
    return new Programming(device.link(), method, device.param(0), written);
  }

  static void publish(Device<Railway> device) {
    Railway railway = device.link();
    Layout layout = railway.layout();
    Mirror.show(device, TRACK, layout.track());
    Mirror.show(
        device,
        Standard.POWER,
        layout
            .track()
            .map(
                track ->
                    track == Track.RUNNING || track == Track.STOPPED
                        ? Standard.Power.ON
                        : Standard.Power.OFF));
    Mirror.show(device, STATIONVERSION, layout.stationVersion().map(XpressNet::describe));
    Mirror.show(
        device,
        INTERFACEVERSION,
        layout
            .interfaceVersion()
            .map(
                version ->
                    String.format(
                        "hardware %s, software %02X",
                        decimal(version.hardware()), version.software())));
    if (device.local(FEEDBACK_SEEN).getAndSet(layout.feedbackChanges())
        != layout.feedbackChanges()) {
      device.interrupt();
    }

    device.set(LINKERROR, railway.health().code());
    railway.health().takeNotes().forEach(note -> device.note(LINK_ERROR, note));
    Mirror.show(
        device,
        NO_CONTACT,
        Optional.of("check its power, and the link's interface, baud and flow-control")
            .filter(text -> !railway.hasContact()));
    Mirror.show(
        device,
        NO_SLOT,
        Optional.of("nothing is sent until it is back").filter(text -> !railway.hasSlot()));
    Mirror.show(device, FAULT_STOP, railway.health().stopCause());
    Mirror.show(
        device, OWED, railway.overdue().stream().reduce((some, more) -> some + ", " + more));
  }

  private static String describe(Message.StationVersion station) {
    int type = station.type().orElse(-1);
    return decimal(station.version())
        + (type < 0
            ? ""
            : " " + STATION_TYPES.getOrDefault(type, String.format("type %02X", type)));
  }

  private static String decimal(int bcd) {
    return String.format("%X.%X", bcd >> 4, bcd & 0x0F);
  }
}
