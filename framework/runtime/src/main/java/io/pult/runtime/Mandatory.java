package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.ErrorCode;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.model.Eqm;
import io.pult.api.model.Model;
import io.pult.api.model.Request;
import io.pult.api.model.Standard;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.EqmDef;
import io.pult.runtime.internal.model.Form;
import io.pult.runtime.internal.model.Registry;
import io.pult.runtime.internal.table.ErrorLog;
import io.pult.runtime.internal.table.Layout;
import io.pult.runtime.internal.table.StateWord;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The USRs and EQMs of the nine properties that every device has, in GSI's layouts. */
final class Mandatory {
  private static final int COMMAND_MODE = 2;
  private static final int EVENT_MODE = 4;
  private static final int DISPLAY_MODE = 1;

  /** Master errors in EQMERROR, and slave errors: twice this and the ring fit its 348 words. */
  private static final int MAX_LISTED = 128;

  private Mandatory() {}

  static void declare(Model<Object> model, Registry registry) {
    Definition definition = registry.definition();
    registry.systemCell(Layout.STATE, StateWord.MAX_BYTES);
    registry.systemCell(Layout.ERRORS, ErrorLog.MAX_BYTES);
    Eqm<Object> warmStart =
        definition.hook(Definition.Hook.WARM_START).map(EqmDef::body).orElse(device -> {});
    registry.hookOrElse(Definition.Hook.STARTUP, "Startup_EQM", device -> {});
    registry.hookOrElse(Definition.Hook.COLD_START, "Dev_Init_EQM", warmStart);
    registry.hookOrElse(Definition.Hook.WARM_START, "Dev_Reset_EQM", warmStart);

    if (definition.forms(Standard.POWER.name()).isEmpty()) {
      registry.readable(Standard.POWER, CellDef.Role.TABLE);
      model.write(Standard.POWER, Mandatory::keepPowerOn);
    }
    String[] bits =
        Stream.concat(
                Standard.STATUS.info(Action.READ).data().bits().stream(),
                definition.statusBits().stream())
            .toArray(String[]::new);
    registry.readable(Standard.STATUS.bits(bits), CellDef.Role.SYSTEM);
    registry.start(Standard.INIT, Form.Kind.COLD_START);
    registry.start(Standard.RESET, Form.Kind.WARM_START);
    model.read(Standard.VERSION, request -> version(((Access) request).unit));
    model.read(Standard.INFOSTAT, request -> infoStat((Access) request));
    CellDef activ = registry.readable(Standard.ACTIV, CellDef.Role.TABLE);
    registry.served(
        Standard.ACTIV,
        Action.WRITE,
        Form.Kind.LOCAL_EQM,
        "Active_EQM",
        (device, value) -> ((Run) device).store(activ, device.vacc(), value));
    model.write(Standard.COPYSET, (request, from) -> copySet((Access) request, from));
    model.read(Standard.EQMERROR, request -> eqmError(((Access) request).errors(), request.vacc()));
  }

  private static void keepPowerOn(Request request, Standard.Power power) {
    if (power == Standard.Power.OFF) {
      throw ErrorCode.WRONG_STATE.because(
          request.name() + " has no power switch, so it is always on");
    }
  }

  private static String version(Unit unit) {
    String jar = Controller.versionOf(unit.model.implementation());
    List<String> own =
        unit.definition.versions().isEmpty()
            ? List.of(jar, jar, unit.definition.name())
            : unit.definition.versions();
    return Stream.of(
            own.get(0), own.get(1), Controller.versionOf(unit.link.type.getClass()), own.get(2))
        .map(text -> String.format("%-12.12s", text.replaceAll("[^ -~]", "?")))
        .collect(Collectors.joining());
  }

  /** GSI counts the words from 1; the indexes here are one less. */
  private static int[] infoStat(Access access) {
    Unit unit = access.unit;
    List<ErrorEntry> errors = access.errors().currentEntries();
    int[] words = new int[25];
    words[0] = access.get(Standard.STATUS);
    words[2] = gravest(errors, Selector.NO_VACC);
    for (int vacc = 0; vacc < Selector.VACCS; vacc++) {
      words[1] |= access.get(Standard.ACTIV, vacc) << (31 - vacc);
      words[3 + vacc] = gravest(errors, vacc);
    }
    words[19] =
        (unit.definition.eventMode() ? EVENT_MODE : COMMAND_MODE) << 16
            | (unit.isInEventMode() && unit.core.timing.isRunning() ? EVENT_MODE : COMMAND_MODE);
    words[20] = DISPLAY_MODE << 16 | DISPLAY_MODE;
    words[21] = unit.definition.warningMask() << Health.MODEL_SHIFT;
    words[22] = unit.core.timing.pulseCentre();
    return words;
  }

  /** Of several equally grave errors, the first. */
  private static int gravest(List<ErrorEntry> errors, int vacc) {
    return errors.stream()
        .filter(error -> error.vacc() == vacc)
        .reduce((first, next) -> next.severity().compareTo(first.severity()) > 0 ? next : first)
        .map(ErrorEntry::code)
        .orElse(0);
  }

  private static int[] eqmError(ErrorLog log, int vacc) {
    int[] master = codes(log, Selector.NO_VACC);
    int[] slave = codes(log, vacc);
    int[] ring = new int[ErrorLog.RING_SIZE];
    long number = log.total() - log.ring().size();
    for (ErrorEntry entry : log.ring()) {
      ring[(int) (number++ % ring.length)] = entry.code();
    }
    int[] counts = {slave.length << 8 | master.length};
    int[] head = {ring.length, log.ring().size(), (int) (log.total() % ring.length)};
    return Stream.of(counts, master, slave, head, ring).flatMapToInt(Arrays::stream).toArray();
  }

  private static int[] codes(ErrorLog log, int vacc) {
    return log.currentEntries().stream()
        .filter(error -> error.vacc() == vacc)
        .limit(MAX_LISTED)
        .mapToInt(ErrorEntry::code)
        .toArray();
  }

  /**
   * One atomic step, so that no pulse finds half a copy. ACTIV is no setting of the device, and
   * stays.
   */
  private static void copySet(Access access, int from) {
    Unit unit = access.unit;
    for (CellDef cell : unit.definition.cells()) {
      if (cell.info().slave()
          && cell.role() != CellDef.Role.READING
          && !cell.name().equals(Standard.ACTIV.name())) {
        Reading source = unit.cells.read(cell, from);
        if (source.quality() != Quality.INVALID && from != access.vacc()) {
          access.store(cell, access.vacc(), source.value());
          if (unit.settings.isSentAtOnce(cell)) {
            // Without timing, no pulse will send the copy.
            unit.cells.degrade(cell, access.vacc(), Quality.STALE);
          }
        }
      }
    }
  }
}
