package io.pult.cli.internal;

import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.PropertyInfo;
import io.pult.api.Restore;
import io.pult.api.Selector;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.json.internal.JsonObject;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One value that a snapshot can hold.
 *
 * @param form the property's write form
 * @param vacc {@link Selector#NO_VACC} for a master value
 */
record Setting(String device, String model, PropertyInfo form, int vacc)
    implements Comparable<Setting> {
  private static final Comparator<Setting> ORDER =
      Comparator.comparing(Setting::device)
          .thenComparing(setting -> setting.form.name())
          .thenComparingInt(Setting::vacc);

  /** The write forms of what a model lets come back, and a client can read. */
  static List<PropertyInfo> forms(List<PropertyInfo> all) {
    return all.stream()
        .filter(
            form ->
                form.propertyClass().isWrite()
                    && form.restore() != Restore.NEVER
                    && form.parameters().isEmpty())
        .filter(
            form ->
                all.stream()
                    .anyMatch(
                        read ->
                            read.name().equals(form.name())
                                && read.propertyClass().isRead()
                                && read.parameters().isEmpty()
                                && !read.consuming()
                                && read.slave() == form.slave()
                                && read.data().type() == form.data().type()))
        .toList();
  }

  static List<Setting> of(DeviceDescription description) {
    DeviceInfo device = description.device();
    return forms(description.properties()).stream()
        .flatMap(
            form ->
                (form.slave() ? IntStream.range(0, Selector.VACCS) : IntStream.of(Selector.NO_VACC))
                    .mapToObj(vacc -> new Setting(device.name(), device.model(), form, vacc)))
        .toList();
  }

  RemoteProperty on(PultClient client) {
    RemoteProperty property = client.property(device, form.name());
    return form.slave() ? property.vacc(vacc) : property;
  }

  JsonObject json() {
    return new JsonObject()
        .put("device", device)
        .put("property", form.name())
        .putIf(form.slave(), "vacc", vacc);
  }

  @Override
  public int compareTo(Setting other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return device + " " + form.name() + (form.slave() ? " vacc " + vacc : "");
  }
}
