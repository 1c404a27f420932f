package io.pult.bench.internal;

import io.pult.api.DeviceState;
import io.pult.api.Names;
import io.pult.client.PultClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Runs the benchmark and prints its tables. */
@CommandLine.Command(
    name = "tools/bench/bench",
    description = "Measures Pult beside its peers, and prints Markdown.",
    showDefaultValues = true)
public final class Bench implements Callable<Integer> {
  /** What can be measured alone. */
  enum Part {
    READS,
    LATENCY,
    INTERRUPT,
    UPDATES,
    LATENESS,
    SIZE;

    List<Work> works() {
      return switch (this) {
        case LATENCY -> List.of(Work.READ, Work.WRITE, Work.SAVED_WRITE);
        case INTERRUPT -> List.of(Work.INTERRUPT, Work.RARE_INTERRUPT);
        case READS -> List.of(Work.IN_FLIGHT, Work.BATCH, Work.LARGE_BATCH);
        case UPDATES -> List.of(Work.UPDATES);
        case LATENESS -> List.of(Work.LATENESS);
        case SIZE -> List.of();
      };
    }
  }

  private static final int MAX_MILLIS = 20_000;

  @CommandLine.Parameters(
      paramLabel = "PART",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description = "Of ${COMPLETION-CANDIDATES}; without any, all.")
  List<Part> parts = List.of(Part.values());

  @CommandLine.Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "The contenders.")
  List<Contender> contenders = List.of(Contender.values());

  @CommandLine.Option(
      names = "--repeats",
      paramLabel = "N",
      description = "How often each is measured.")
  int repeats = 7;

  @CommandLine.Option(
      names = "--millis",
      paramLabel = "N",
      description = "The length of one measurement.")
  int millis = 500;

  @CommandLine.Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Milliseconds for each kind of work before it is measured.")
  int warmUp = 3000;

  @CommandLine.Option(
      names = "--folder",
      paramLabel = "DIR",
      description = "Where the controllers' state goes for the time of the run.")
  Path folder = Path.of(System.getProperty("java.io.tmpdir"));

  @CommandLine.Option(
      names = "-J",
      paramLabel = "OPTION",
      showDefaultValue = CommandLine.Help.Visibility.NEVER,
      description =
          "One more option for every JVM, such as a profiler's; {name} in it becomes the process's.")
  List<String> javaOptions = new ArrayList<>();

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  private final Figures figures = new Figures();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Bench())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(
                (fault, command, parsed) -> {
                  System.err.println("bench: " + fault.getMessage());
                  return 1;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    Confinement.require();
    if (repeats < 1 || Math.min(millis, warmUp) < 10 || Math.max(millis, warmUp) > MAX_MILLIS) {
      throw new IllegalArgumentException(
          "--repeats is 1 at least, and --millis and --warm-up are 10 to " + MAX_MILLIS);
    }
    List<Work> works = parts.stream().flatMap(part -> part.works().stream()).distinct().toList();
    try {
      if (!works.isEmpty()) {
        compare(works);
      }
      if (parts.contains(Part.SIZE)) {
        grow();
      }
    } finally {
      System.out.writeBytes(
          (machine() + new Report(figures).text())
              .getBytes(java.nio.charset.StandardCharsets.UTF_8));
      System.out.flush();
    }
    return 0;
  }

  private void compare(List<Work> works) throws IOException {
    try (Stage stage = new Stage(folder, warmOptions())) {
      Map<Contender, Stage.Pair> pairs = new EnumMap<>(Contender.class);
      for (Contender contender : contenders) {
        pairs.put(contender, stage.start(contender));
      }
      for (Work work : works) {
        Map<String, Stage.Pair> rows = new LinkedHashMap<>();
        pairs.forEach(
            (contender, pair) -> {
              if (work.isFor(contender)) {
                rows.put(contender.title, pair);
              }
            });
        interleave(
            rows,
            work,
            Part.LATENCY.works().contains(work) || Part.INTERRUPT.works().contains(work)
                ? List.of(true, false)
                : List.of(false));
      }
    }
  }

  /**
   * The rows take turns, each time beginning with another, so that a drift of the machine meets all
   * alike.
   */
  private void interleave(Map<String, Stage.Pair> rows, Work work, List<Boolean> pinnings)
      throws IOException {
    System.err.println("measuring " + Names.of(work));
    List<Map.Entry<String, Stage.Pair>> order = new ArrayList<>(rows.entrySet());
    // In parts, since what is rare in one long loop is compiled again when it first happens.
    for (boolean pinned : List.of(false, pinnings.get(0), false)) {
      for (Stage.Pair pair : rows.values()) {
        pair.run(work, pinned, warmUp / 3);
      }
    }
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (boolean pinned : pinnings) {
        for (Map.Entry<String, Stage.Pair> row : order) {
          figures.add(
              new Figures.Key(row.getKey(), work, pinned),
              row.getValue()
                  .run(
                      work,
                      pinned,
                      work == Work.LATENESS ? Math.min(MAX_MILLIS, 5 * millis) : millis));
        }
      }
      Collections.rotate(order, 1);
    }
  }

  private void grow() throws IOException {
    System.err.println("measuring start-up");
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (int devices : Report.SIZES) {
        try (Stage stage = new Stage(folder, javaOptions)) {
          start(stage, devices);
        }
      }
    }
    try (Stage stage = new Stage(folder, warmOptions())) {
      Map<String, Stage.Pair> rows = new LinkedHashMap<>();
      for (int devices : Report.SIZES) {
        Child server = stage.controller(devices);
        rows.put(
            Report.row(devices),
            new Stage.Pair(server, stage.client(Contender.PULT, server.port())));
      }
      interleave(rows, Work.READ_ANY_DEVICE, List.of(true));
    }
  }

  /** From the start of the process until a client has seen every device ready. */
  private void start(Stage stage, int devices) throws IOException {
    Child server = stage.controller(devices);
    long began = System.nanoTime();
    try (PultClient client = Pult.open(server.port())) {
      while (client.list().stream().filter(device -> device.state() == DeviceState.READY).count()
          < devices) {
        if (System.nanoTime() - began > Client.PATIENCE_SECONDS * 1_000_000_000) {
          throw new IOException("not all of " + devices + " devices have become ready");
        }
        LockSupport.parkNanos(10_000_000);
      }
      double seconds = (System.nanoTime() - began) / 1e9;
      double heap = client.property("D0", BenchModel.HEAP.name()).read().value().asDouble();
      figures.add(
          new Figures.Key(Report.row(devices), Work.START, false),
          seconds,
          heap / (1 << 20),
          server.residentMiB());
    }
  }

  /** The first use of each page of the heap would count as latency. */
  private List<String> warmOptions() {
    return Stream.concat(Stream.of("-XX:+AlwaysPreTouch"), javaOptions.stream()).toList();
  }

  private String machine() throws IOException {
    return String.format(
        Locale.ROOT,
        "%s, %d cores, Linux %s, Java %s; median of %d repeats of %d ms%n",
        Child.field(Path.of("/proc/cpuinfo"), "model name"),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.version"),
        System.getProperty("java.version"),
        repeats,
        millis);
  }
}
