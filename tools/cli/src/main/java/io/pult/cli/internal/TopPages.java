package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceReport.EqmTimes;
import io.pult.api.DeviceReport.ErrorEntry;
import io.pult.api.DeviceState;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.Selector;
import io.pult.api.Severity;
import io.pult.cli.internal.TopPage.Row;
import io.pult.cli.internal.TopPage.Tone;
import io.pult.runtime.ModelType.DisplayType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** What each page of {@code pult top} holds. */
final class TopPages {
  private static final List<String> OF_CONTROLLER = List.of("devices", "errors", "recent", "eqms");
  private static final List<String> OF_DEVICE = List.of("values", "errors", "eqms");
  private static final Comparator<ErrorEntry> GRAVEST_FIRST =
      Comparator.comparing(ErrorEntry::severity)
          .thenComparingLong(ErrorEntry::timeMicros)
          .reversed();
  private static final Comparator<ErrorEntry> NEWEST_FIRST =
      Comparator.comparingLong(ErrorEntry::timeMicros).reversed();
  private static final Comparator<EqmTimes> WORST_FIRST =
      Comparator.comparingLong(TopPages::lapses).thenComparingLong(EqmTimes::maxNanos).reversed();

  private record Owned<T>(String device, T item) {}

  private TopPages() {}

  /** The names of the pages, of the controller or of the device that is open. */
  static List<String> names(TopSnapshot snapshot, TopView view) {
    return view.device().isEmpty()
        ? OF_CONTROLLER
        : Stream.concat(
                OF_DEVICE.stream(), displays(snapshot, view).stream().map(DisplayType::name))
            .toList();
  }

  static TopPage of(TopSnapshot snapshot, TopView view) {
    List<String> names = names(snapshot, view);
    int page = view.page(names.size());
    if (view.device().isPresent()) {
      String name = view.device().get();
      return snapshot
          .device(name)
          .map(report -> ofDevice(snapshot, view, report, page))
          .orElseGet(
              () ->
                  TopPage.text(
                      name, List.of("The controller has no such device since its restart.")));
    }
    List<DeviceReport> chosen =
        snapshot.devices().stream().filter(report -> isChosen(view, report)).toList();
    String title = summary(snapshot, view, chosen.size());
    return switch (names.get(page)) {
      case "devices" ->
          TopPage.table(
              title,
              List.of(
                  "DEVICE", "MODEL", "LINK", "ADDRESS", "STATE", "GRAVEST ERROR", "DESCRIPTION"),
              chosen,
              TopPages::device,
              "No device.");
      case "errors" ->
          errors(title, gather(chosen, DeviceReport::errors, GRAVEST_FIRST), "No current error.");
      case "recent" ->
          errors(
              title, gather(chosen, DeviceReport::ring, NEWEST_FIRST), "No error since the start.");
      default -> eqms(title, gather(chosen, DeviceReport::eqms, WORST_FIRST), true);
    };
  }

  /** The page with which a device opens from one of the controller's. */
  static int ofDeviceLike(int page) {
    String name = OF_CONTROLLER.get(page);
    return Math.max(0, OF_DEVICE.indexOf(name.equals("recent") ? "errors" : name));
  }

  static boolean isDisplay(TopSnapshot snapshot, TopView view) {
    return view.device().isPresent() && view.page(names(snapshot, view).size()) >= OF_DEVICE.size();
  }

  private static TopPage ofDevice(
      TopSnapshot snapshot, TopView view, DeviceReport report, int page) {
    String title = ListCommand.heading(report.device());
    if (page >= OF_DEVICE.size()) {
      return TopPage.text(
          title,
          display(
              snapshot,
              view,
              report.device(),
              displays(snapshot, view).get(page - OF_DEVICE.size())));
    }
    return switch (OF_DEVICE.get(page)) {
      case "values" -> TopPage.text(title, snapshot.details().values(report.device(), view.vacc()));
      case "errors" -> {
        List<String> lines = new ArrayList<>();
        StatusCommand.appendErrors(lines, report.errors(), report.ring());
        yield TopPage.text(title, lines);
      }
      default ->
          eqms(
              title,
              gather(List.of(report), DeviceReport::eqms, Comparator.comparing(EqmTimes::name)),
              false);
    };
  }

  private static List<DisplayType> displays(TopSnapshot snapshot, TopView view) {
    return view.device()
        .flatMap(snapshot::device)
        .map(report -> snapshot.details().displays(report.device()))
        .orElse(List.of());
  }

  /** The view's choice counts through the parameters like an odometer, the last one fastest. */
  private static List<String> display(
      TopSnapshot snapshot, TopView view, DeviceInfo device, DisplayType type) {
    List<Field> fields =
        type.parameters().stream()
            .flatMap(field -> Collections.nCopies(field.repeat(), field).stream())
            .toList();
    int[] params = new int[fields.size()];
    String named = "";
    long rest = view.choice();
    for (int i = params.length - 1; i >= 0; i--) {
      Field field = fields.get(i);
      long values = field.max() - field.min() + 1;
      params[i] = (int) (field.min() + Math.floorMod(rest, values));
      rest = Math.floorDiv(rest, values);
      named = ", " + field.name() + " " + params[i] + named;
    }
    List<String> lines =
        new ArrayList<>(
            List.of(type.description() + " (accelerator " + view.vacc() + named + ")", ""));
    try {
      lines.addAll(snapshot.details().display(device, view.vacc(), type, params));
    } catch (RuntimeException | LinkageError e) {
      lines.add("The model's display has failed: " + e);
    }
    return lines;
  }

  private static boolean isChosen(TopView view, DeviceReport report) {
    DeviceInfo device = report.device();
    return (!view.troubledOnly() || tone(report) != Tone.PLAIN)
        && (view.filter().isEmpty()
            || Names.upper(
                    String.join(
                        "\n", device.name(), device.model(), device.link(), device.description()))
                .contains(Names.upper(view.filter())));
  }

  private static String summary(TopSnapshot snapshot, TopView view, int chosen) {
    List<DeviceInfo> all = snapshot.devices().stream().map(DeviceReport::device).toList();
    String counts =
        all.size()
            + (all.size() == 1 ? " device, " : " devices, ")
            + all.stream().filter(device -> device.state() == DeviceState.ERROR).count()
            + " in error, "
            + all.stream().filter(device -> !device.online()).count()
            + " offline";
    String limits =
        (view.troubledOnly() ? " in trouble" : "")
            + (view.filter().isEmpty() ? "" : " with " + Names.quote(view.filter()));
    return limits.isEmpty() ? counts : counts + "; showing " + chosen + limits;
  }

  private static Row device(DeviceReport report) {
    DeviceInfo device = report.device();
    String more =
        report.errors().size() > 1 ? " (and " + (report.errors().size() - 1) + " more)" : "";
    return new Row(
        device.name(),
        tone(report),
        List.of(
            device.name(),
            device.model(),
            device.link(),
            ListCommand.address(device.address()),
            ListCommand.state(device),
            report.errors().stream()
                .min(GRAVEST_FIRST)
                .map(error -> error.text() + more)
                .orElse(""),
            device.description()));
  }

  private static TopPage errors(String title, List<Owned<ErrorEntry>> errors, String empty) {
    return TopPage.table(
        title,
        List.of("DEVICE", "TIME", "SEVERITY", "VACC", "TEXT"),
        errors,
        each ->
            new Row(
                each.device(),
                tone(each.item().severity()),
                List.of(
                    each.device(),
                    ValueText.time(each.item().timeMicros()),
                    Names.of(each.item().severity()),
                    each.item().vacc() == Selector.NO_VACC ? "" : each.item().vacc(),
                    each.item().text())),
        empty);
  }

  private static TopPage eqms(String title, List<Owned<EqmTimes>> eqms, boolean ofMany) {
    return TopPage.table(
        title,
        Stream.concat(Stream.of("DEVICE"), EqmColumns.HEADINGS.stream()).toList(),
        eqms,
        each ->
            new Row(
                each.device(),
                lapses(each.item()) > 0 ? Tone.WARNING : Tone.PLAIN,
                Stream.concat(
                        Stream.of(ofMany ? each.device() : ""),
                        EqmColumns.cells(each.item()).stream())
                    .toList()),
        "No EQM.");
  }

  private static <T> List<Owned<T>> gather(
      List<DeviceReport> reports, Function<DeviceReport, List<T>> items, Comparator<T> order) {
    return reports.stream()
        .flatMap(
            report ->
                items.apply(report).stream().map(item -> new Owned<>(report.device().name(), item)))
        .sorted(Comparator.comparing(Owned::item, order))
        .toList();
  }

  private static long lapses(EqmTimes eqm) {
    return eqm.failures() + eqm.overruns() + eqm.late() + eqm.missed();
  }

  private static Tone tone(DeviceReport report) {
    return report.device().state() == DeviceState.ERROR || !report.device().online()
        ? Tone.ERROR
        : report.errors().stream()
            .min(GRAVEST_FIRST)
            .map(error -> tone(error.severity()))
            .orElse(Tone.PLAIN);
  }

  private static Tone tone(Severity severity) {
    return switch (severity) {
      case INFO -> Tone.PLAIN;
      case WARNING -> Tone.WARNING;
      case ERROR, FATAL -> Tone.ERROR;
    };
  }
}
