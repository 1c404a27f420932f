package io.pult.soak.internal;

import io.pult.api.Clock;
import io.pult.api.DeviceState;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.model.Property;
import io.pult.client.NoConnectionException;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.runtime.TableFile;
import io.pult.settings.Sync;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** Kills a controller at random moments under writes, and looks at what is left each time. */
final class Kills {
  private static final String DEVICE = "SOUND";
  private static final int MAX_WRITING_MILLIS = 400;
  private static final int KILLS_WORTH_AN_ARCHIVE = 10;

  private final Path folder;
  private final Random random;
  private final Findings findings;
  private final List<Writer> writers =
      List.of(
          new Writer(Rig.RAMP, Selector.NO_VACC),
          new Writer(Rig.PATTERN, 0),
          new Writer(Rig.PATTERN, 7),
          new Writer(Rig.PATTERN, 15));

  /**
   * Writes one setting again and again. After a kill it must hold the last confirmed, or the next.
   */
  private final class Writer {
    final Property<int[]> property;
    final int vacc;
    volatile int confirmed;
    volatile int sent;

    Writer(Property<int[]> property, int vacc) {
      this.property = property;
      this.vacc = vacc;
    }

    RemoteProperty on(PultClient client) {
      RemoteProperty remote = client.property(DEVICE, property.name());
      return vacc == Selector.NO_VACC ? remote : remote.vacc(vacc);
    }

    void write(PultClient client, CompletableFuture<Boolean> underWay) {
      try {
        for (int serial = sent + 1; ; serial++) {
          sent = serial;
          on(client).write(Stamped.value(serial));
          confirmed = serial;
          findings.count("confirmed writes");
          underWay.complete(true);
        }
      } catch (PultException e) {
        findings.require(e instanceof NoConnectionException, "a write failed: " + e.getMessage());
        underWay.complete(false);
      }
    }

    int check(String where, Value value) {
      int serial = Stamped.serial(value);
      findings.count("values checked in " + where);
      findings.require(
          serial >= confirmed && serial <= sent,
          property
              + " vacc "
              + vacc
              + " in "
              + where
              + (serial == Stamped.TORN
                  ? " is torn"
                  : " is write "
                      + serial
                      + ", but "
                      + confirmed
                      + " was confirmed and "
                      + sent
                      + " sent"));
      return serial;
    }
  }

  Kills(Path folder, Random random, Findings findings) {
    this.folder = folder;
    this.random = random;
    this.findings = findings;
  }

  void run(int kills) throws IOException {
    List<String> options = new ArrayList<>(Served.QUICK);
    if (kills >= KILLS_WORTH_AN_ARCHIVE) {
      options.add("-XX:SharedArchiveFile=" + classArchive());
    }
    for (int kill = 1; kill <= kills; kill++) {
      long began = Clock.SYSTEM.nanos();
      int startMillis;
      try (Served served =
              new Served(folder, kill % 2 == 0 ? Sync.ALWAYS : Sync.PERIODIC, options);
          PultClient client = served.connect()) {
        startMillis = (int) Duration.ofNanos(Clock.SYSTEM.nanos() - began).toMillis();
        checkRestored(client);
        killUnderWrites(served, client);
        checkTableFile(served.state);
      }
      if (kill % 10 == 0) {
        try (Served starting = new Served(folder, Sync.PERIODIC, options)) {
          Served.pause(random.nextInt(startMillis));
          starting.kill();
          findings.count("further kills during start-up");
        }
        findings.say(kill + " of " + kills);
      }
      // Starting a JVM takes a whole core; this leaves the machine some air.
      Served.pause(kill < kills ? 500 : 0);
    }
    try (Served served = new Served(folder, Sync.PERIODIC, options);
        PultClient client = served.connect();
        Stream<Path> temp = Files.list(served.temp)) {
      checkRestored(client);
      findings.require(served.stop() == 0, "the last controller did not stop in order");
      List<Path> left = temp.toList();
      findings.add("files left in the temp folder", left.size());
      findings.require(
          left.stream().noneMatch(file -> file.getFileName().toString().contains("sqlite")),
          "SQLite left files behind: " + left);
    }
  }

  /** As the launcher's does, it spares each start the loading of classes. */
  private Path classArchive() throws IOException {
    Path archive = folder.resolve("classes.jsa");
    Path list = folder.resolve("classes.txt");
    List<String> options = new ArrayList<>(Served.QUICK);
    options.add("-XX:DumpLoadedClassList=" + list);
    try (Served served = new Served(folder.resolve("rehearsal"), Sync.PERIODIC, options);
        PultClient client = served.connect()) {
      writers.get(0).on(client).write(Stamped.value(1));
      served.stop();
    }
    // Java 17 crashes on archiving a lambda whose interface is as old as picocli's.
    Files.write(
        list,
        Files.readAllLines(list).stream()
            .filter(line -> !line.matches("@lambda-proxy.*picocli/.*"))
            .toList());
    Process dump =
        new ProcessBuilder(
                Served.JAVA,
                "-Xshare:dump",
                "-XX:SharedClassListFile=" + list,
                "-XX:SharedArchiveFile=" + archive,
                "-cp",
                Served.CLASS_PATH)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("classes.log").toFile())
            .start();
    if (dump.onExit().join().exitValue() != 0) {
      findings.say("no class archive could be made, so each start is slower");
    }
    return archive;
  }

  private void checkRestored(PultClient client) {
    findings.require(
        Served.eventually(() -> client.describe(DEVICE).device().state() == DeviceState.READY),
        "the device did not start");
    for (Writer writer : writers) {
      // What has come back once must stay, though it was never confirmed.
      writer.confirmed =
          Math.max(writer.confirmed, writer.check("the store", writer.on(client).read().value()));
    }
    if (writers.get(0).confirmed > 0) {
      RemoteProperty sent = client.property(DEVICE, Rig.SENT.name());
      Served.eventually(() -> sent.read().quality().isValid());
      writers.get(0).check("the hardware", sent.read().value());
    }
  }

  private void killUnderWrites(Served served, PultClient client) {
    List<CompletableFuture<?>> ends = new ArrayList<>();
    List<CompletableFuture<Boolean>> underWay = new ArrayList<>();
    for (Writer writer : writers) {
      CompletableFuture<Boolean> first = new CompletableFuture<>();
      underWay.add(first);
      ends.add(
          CompletableFuture.runAsync(
              () -> writer.write(client, first), work -> new Thread(work).start()));
    }
    underWay.forEach(first -> findings.require(Served.within(first), "no write was confirmed"));
    Served.pause(random.nextInt(MAX_WRITING_MILLIS));
    served.kill();
    findings.count("kills under writes");
    ends.forEach(Served::within);
  }

  private void checkTableFile(Path state) throws IOException {
    try (TableFile table = TableFile.open(state)) {
      for (Writer writer : writers) {
        for (TableFile.Entry entry : table.values(DEVICE, Math.max(0, writer.vacc))) {
          if (entry.name().equals(writer.property.name())) {
            writer.check("the table file", entry.reading().value());
          } else if (entry.reading().value().count() == Stamped.COUNT) {
            findings.require(
                Stamped.serial(entry.reading().value()) != Stamped.TORN,
                entry.name() + " is torn in the table file");
          }
        }
      }
    }
  }
}
