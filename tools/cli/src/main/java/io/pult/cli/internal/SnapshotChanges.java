package io.pult.cli.internal;

import io.pult.api.DataInfo;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.api.model.Standard;
import io.pult.client.NoConnectionException;
import io.pult.client.PultClient;
import io.pult.client.WriteResult;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.ReadingJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a controller differs from a snapshot: {@code pult snapshot diff} and {@code restore}. */
final class SnapshotChanges {
  private record Change(Setting setting, LiveValue now, Value saved) {
    /** A device leaves the pulses before its settings change, and joins them after. */
    int phase() {
      return !setting.form().name().equals(Standard.ACTIV.name())
          ? 0
          : saved.asLong() == 0 ? -1 : 1;
    }

    String savedText() {
      return ValueText.value(setting.form().data(), saved);
    }

    JsonObject json() {
      DataInfo data = setting.form().data();
      return setting
          .json()
          .put("snapshot", ReadingJson.value(data, saved))
          .put(
              "value",
              now.reading().map(reading -> ReadingJson.value(data, reading.value())).orElse(null))
          .put("quality", now.reading().map(Reading::quality).orElse(Quality.INVALID));
    }
  }

  private final PultClient client;
  private final List<Change> changes = new ArrayList<>();
  private final int same;

  SnapshotChanges(PultClient client, Snapshot snapshot) {
    this.client = client;
    LiveValue.read(client, snapshot.values().keySet())
        .forEach(
            (setting, now) -> {
              Value saved = Objects.requireNonNull(snapshot.values().get(setting));
              if (!now.is(saved)) {
                changes.add(new Change(setting, now, saved));
              }
            });
    same = snapshot.values().size() - changes.size();
  }

  boolean isEmpty() {
    return changes.isEmpty();
  }

  void show(CliSession session) {
    Columns table = new Columns("SETTING", "NOW", "SNAPSHOT");
    changes.forEach(
        change ->
            table.add(change.setting(), change.now().text(change.setting()), change.savedText()));
    session.show(
        () -> JsonObject.ok().put("same", same).putEach("different", changes, Change::json),
        () ->
            Stream.concat(
                    changes.isEmpty() ? Stream.empty() : table.lines().stream(),
                    Stream.of(changes.size() + " different, " + same + " the same"))
                .toList());
  }

  /** Writes the values that differ, one after another, and returns the exit status. */
  int restore(CliSession session) {
    List<Change> restored = new ArrayList<>();
    Map<Change, PultException> failed = new LinkedHashMap<>();
    Map<String, PultException> troubled = new HashMap<>();
    boolean connected = true;
    for (Change change : changes.stream().sorted(Comparator.comparingInt(Change::phase)).toList()) {
      String line;
      try {
        if (!connected) {
          throw ErrorCode.OFFLINE.because("not tried, since the connection was lost");
        }
        write(change, troubled.get(change.setting().device()));
        restored.add(change);
        line =
            change.setting()
                + ": "
                + change.now().text(change.setting())
                + " -> "
                + change.savedText();
      } catch (PultException failure) {
        connected &= !(failure instanceof NoConnectionException);
        failed.put(change, failure);
        troubled.merge(
            change.setting().device(),
            failure,
            (first, next) -> next.code() == ErrorCode.TIMEOUT ? next : first);
        boolean unsure = failure instanceof NoConnectionException lost && lost.mayHaveRun();
        line =
            change.setting()
                + ": "
                + failure.code()
                + ": "
                + failure.getMessage()
                + (unsure ? " (it may have been written)" : "");
      }
      if (!session.json()) {
        session.print(List.of(line));
      }
    }
    String outcome =
        restored.size() + " restored, " + failed.size() + " failed, " + same + " the same already";
    session.show(
        () ->
            (failed.isEmpty()
                    ? JsonObject.ok()
                    : JsonObject.error(failed.values().iterator().next().code().name(), outcome))
                .put("same", same)
                .putEach("restored", restored, Change::json)
                .putEach(
                    "failed",
                    List.copyOf(failed.entrySet()),
                    entry ->
                        entry
                            .getKey()
                            .json()
                            .put("error", entry.getValue().code().name())
                            .put("message", entry.getValue().getMessage())),
        () -> List.of(outcome));
    return !connected
        ? Dispatcher.NO_CONNECTION
        : failed.isEmpty() ? Dispatcher.DONE : Dispatcher.FAILED;
  }

  private void write(Change change, @Nullable PultException earlier) {
    String device = change.setting().device();
    if (earlier != null && earlier.code() == ErrorCode.TIMEOUT) {
      throw ErrorCode.TIMEOUT.because("not tried, since " + device + " does not answer");
    } else if (earlier != null && change.phase() > 0) {
      throw ErrorCode.WRONG_STATE.because(
          "not activated, since another setting of " + device + " was not restored");
    } else if (change.setting().on(client).write(change.saved()) == WriteResult.SUPERSEDED) {
      throw ErrorCode.WRONG_STATE.because("another client's write took its place");
    }
  }
}
