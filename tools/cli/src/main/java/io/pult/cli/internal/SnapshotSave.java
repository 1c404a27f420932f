package io.pult.cli.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.config.ConfigException;
import io.pult.api.config.YamlNode;
import io.pult.client.PultClient;
import io.pult.json.internal.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** {@code pult snapshot save}. */
final class SnapshotSave {
  private SnapshotSave() {}

  /** Returns whether every setting that has a value is in the file. */
  static boolean run(
      CliSession session,
      PultClient client,
      Path file,
      List<String> devices,
      String controller,
      boolean force)
      throws IOException {
    boolean exists = Files.exists(file);
    if (exists && !Files.isRegularFile(file)) {
      throw new UsageException(file + " is no regular file");
    } else if (exists && !force && Files.size(file) > 0 && !isSnapshot(file)) {
      throw new UsageException(
          file + " exists and is no snapshot; choose another name, or add --force to replace it");
    }
    List<Setting> settings =
        devices.stream().flatMap(device -> Setting.of(client.describe(device)).stream()).toList();
    SortedMap<Setting, Value> values = new TreeMap<>();
    SortedMap<Setting, LiveValue> leftOut = new TreeMap<>();
    LiveValue.read(client, settings)
        .forEach(
            (setting, live) -> {
              try {
                live.valid()
                    .ifPresentOrElse(
                        value -> values.put(setting, setting.form().check(value)),
                        () -> leftOut.put(setting, live));
              } catch (PultException outOfRange) {
                // An EQM may store what no client may write, and one such value would spoil the
                // file.
                leftOut.put(setting, new LiveValue(live.reading(), outOfRange.getMessage(), false));
              }
            });
    boolean complete = leftOut.values().stream().allMatch(LiveValue::unset);
    List<String> remarks = remarks(leftOut);
    boolean written = complete || !exists || force;
    if (written) {
      SnapshotWriter.write(file, new Snapshot(Optional.of(controller), values), remarks);
    }
    long count = values.keySet().stream().map(Setting::device).distinct().count();
    String outcome =
        written
            ? "saved "
                + SnapshotCommand.count(values.size(), "value")
                + " of "
                + SnapshotCommand.count(count, "device")
                + " to "
                + file
                + (complete ? "" : ", which is incomplete")
            : file
                + " is unchanged, since the new snapshot would be incomplete; choose another name, or add --force";
    session.show(
        () ->
            (complete ? JsonObject.ok() : JsonObject.error(ErrorCode.WRONG_STATE.name(), outcome))
                .put("file", file.toString())
                .put("saved", written ? values.size() : 0)
                .putEach(
                    "left_out",
                    List.copyOf(leftOut.entrySet()),
                    entry -> entry.getKey().json().put("reason", entry.getValue().problem())),
        () -> Stream.concat(remarks.stream(), Stream.of(outcome)).toList());
    return complete;
  }

  /** One line for each property and cause. */
  private static List<String> remarks(SortedMap<Setting, LiveValue> leftOut) {
    Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
    leftOut.forEach(
        (setting, live) ->
            groups
                .computeIfAbsent(
                    List.of(setting.device() + " " + setting.form().name(), live.problem()),
                    key -> new ArrayList<>())
                .add(setting.vacc()));
    List<String> lines = new ArrayList<>();
    groups.forEach(
        (key, vaccs) -> {
          boolean whole = vaccs.contains(Selector.NO_VACC) || vaccs.size() == Selector.VACCS;
          lines.add("left out " + key.get(0) + (whole ? "" : " vacc " + vaccs) + ": " + key.get(1));
        });
    return lines;
  }

  private static boolean isSnapshot(Path file) {
    try {
      return YamlNode.read(file).find(Snapshot.FORMAT_KEY).isPresent();
    } catch (ConfigException e) {
      return false;
    }
  }
}
