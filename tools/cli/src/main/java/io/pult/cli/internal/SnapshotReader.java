package io.pult.cli.internal;

import io.pult.api.Action;
import io.pult.api.DataType;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Selector;
import io.pult.api.Value;
import io.pult.api.config.ConfigException;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.YamlNode;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a snapshot, and holds every value to its controller's declarations. */
final class SnapshotReader {
  private static final Pattern VACCS = Pattern.compile("(\\d{1,4})(?: *[-–] *(\\d{1,4}))?");

  private final Function<String, DeviceDescription> devices;
  private final Mistakes mistakes = new Mistakes();
  private final SortedMap<Setting, Value> values = new TreeMap<>();

  private SnapshotReader(Function<String, DeviceDescription> devices) {
    this.devices = devices;
  }

  /** Checks what needs no controller. */
  static YamlNode checkFrame(YamlNode root) {
    if (!root.isMap() || root.find(Snapshot.FORMAT_KEY).isEmpty()) {
      throw root.mistake(
          (root.isEmpty() ? "the file is empty" : "this is no snapshot")
              + ": a snapshot begins with '"
              + Snapshot.FORMAT_KEY
              + ": "
              + Snapshot.FORMAT
              + "'");
    }
    YamlNode format = root.get(Snapshot.FORMAT_KEY);
    int version = format.as(Option.integer(Snapshot.FORMAT_KEY, 1, Integer.MAX_VALUE));
    if (version > Snapshot.FORMAT) {
      throw format.mistake(
          "this snapshot has format "
              + version
              + ", and this Pult reads up to format "
              + Snapshot.FORMAT);
    }
    // A file that is cut short may still be good YAML, with 12 in place of 120.
    if (root.find("saved").isPresent() && root.find("end").isEmpty()) {
      throw new ConfigException(
          root.file().toString(),
          0,
          "the file is cut short: a saved snapshot ends with the line 'end: true'");
    }
    root.allowKeys(List.of(Snapshot.FORMAT_KEY, "saved", "controller", "devices", "end"));
    root.get("devices").entries();
    return root;
  }

  static List<String> deviceNames(YamlNode root) {
    return root.get("devices").entries().stream().map(YamlNode::key).toList();
  }

  /**
   * Reads the chosen devices of a file whose frame is checked.
   *
   * @param devices describes a device, or throws PultException
   * @throws ConfigException with every mistake
   */
  static Snapshot read(
      YamlNode root, Collection<String> chosen, Function<String, DeviceDescription> devices) {
    SnapshotReader reader = new SnapshotReader(devices);
    for (YamlNode device : root.get("devices").entries()) {
      if (chosen.contains(device.key())) {
        reader.mistakes.check(() -> reader.readDevice(device));
      }
    }
    reader.mistakes.throwIfAny();
    return new Snapshot(root.find("controller").map(YamlNode::text), reader.values);
  }

  private void readDevice(YamlNode node) {
    node.allowKeys(List.of("model", "settings"));
    DeviceDescription description;
    try {
      description = devices.apply(node.key());
    } catch (PultException e) {
      throw e.code() == ErrorCode.NO_DEVICE ? node.mistake(e.getMessage()) : e;
    }
    DeviceInfo device = description.device();
    Optional<YamlNode> model = node.find("model");
    if (model.isPresent() && !model.get().text().equalsIgnoreCase(device.model())) {
      throw model
          .get()
          .mistake(
              device.name()
                  + " is of model "
                  + device.model()
                  + ", not "
                  + Names.quote(model.get().text()));
    }
    List<PropertyInfo> forms = Setting.forms(description.properties());
    for (YamlNode entry : node.get("settings").entries()) {
      mistakes.check(
          () -> {
            PropertyInfo form = entry.check(() -> description.form(entry.key(), Action.WRITE));
            if (!forms.contains(form)) {
              throw entry.mistake(
                  form.name()
                      + " of "
                      + device.name()
                      + " is no setting that its model lets come back; remove it, and use pult set");
            }
            readSetting(entry, device, form);
          });
    }
  }

  private void readSetting(YamlNode entry, DeviceInfo device, PropertyInfo form) {
    if (!form.slave()) {
      values.put(
          new Setting(device.name(), device.model(), form, Selector.NO_VACC), value(entry, form));
      return;
    } else if (!entry.isMap()) {
      throw entry.mistake(
          form.name()
              + " has a value for each virtual accelerator: put lines such as '3: VALUE' or '0-15: VALUE' under it");
    }
    for (YamlNode slot : entry.entries()) {
      mistakes.check(
          () -> {
            Value value = value(slot, form);
            for (int vacc : vaccs(slot)) {
              if (values.put(new Setting(device.name(), device.model(), form, vacc), value)
                  != null) {
                throw slot.mistake(form.name() + " has two values for accelerator " + vacc);
              }
            }
          });
    }
  }

  private static int[] vaccs(YamlNode slot) {
    Matcher range = VACCS.matcher(slot.key());
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first <= last && last < Selector.VACCS) {
        return IntStream.rangeClosed(first, last).toArray();
      }
    }
    throw slot.mistake(
        "a virtual accelerator is 0 to "
            + (Selector.VACCS - 1)
            + ", or a range such as 0-3, not "
            + Names.quote(slot.key()));
  }

  private static Value value(YamlNode node, PropertyInfo form) {
    if (node.isEmpty() || node.isMap()) {
      throw node.mistake(
          form.name() + (node.isEmpty() ? " has no value" : " takes one value here, not a map"));
    }
    boolean text = form.data().type() == DataType.TEXT || form.data().characters();
    List<String> words = text ? List.of(node.text()) : node.words();
    return node.check(() -> form.parse(words));
  }
}
