package io.pult.json.internal;

import io.pult.api.DataInfo;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.Field;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import java.util.List;

/** Devices and their declarations as JSON. A key that would be empty is left out. */
public final class DescriptionJson {
  private DescriptionJson() {}

  public static JsonObject list(List<DeviceInfo> devices) {
    return new JsonObject().putEach("devices", devices, DescriptionJson::device);
  }

  public static JsonObject description(DeviceDescription description) {
    return device(description.device())
        .putEach("properties", description.properties(), DescriptionJson::property);
  }

  public static JsonObject device(DeviceInfo device) {
    return new JsonObject()
        .put("device", device.name())
        .put("model", device.model())
        .put("link", device.link())
        .putIf(device.address().isPresent(), "address", device.address().orElse(0))
        .put("state", device.state())
        .put("online", device.online())
        .putIf(!device.description().isEmpty(), "description", device.description());
  }

  public static JsonObject property(PropertyInfo property) {
    DataInfo data = property.data();
    JsonObject json =
        new JsonObject()
            .put("property", property.name())
            .put("class", property.propertyClass().name())
            .put("scope", property.slave() ? "slave" : "master")
            .put("type", data.type().label())
            .put("minCount", data.minCount())
            .put("maxCount", data.maxCount())
            .putIf(!data.unit().isEmpty(), "unit", data.unit())
            .putIf(data.exponent() != 0, "exponent", data.exponent());
    data.range().ifPresent(range -> json.put("range", range(range)));
    data.warning().ifPresent(range -> json.put("warning", range(range)));
    data.alarm().ifPresent(range -> json.put("alarm", range(range)));
    return json.putIf(!data.names().isEmpty(), "names", data.names())
        .putIf(!data.bits().isEmpty(), "bits", data.bits())
        .putIf(!data.elements().isEmpty(), "elements", fields(data.elements()))
        .putIf(data.characters(), "characters", true)
        .putIf(!property.parameters().isEmpty(), "parameters", fields(property.parameters()))
        .putIf(property.consuming(), "consuming", true)
        .putIf(property.restore() != Restore.NEVER, "restore", property.restore())
        .putIf(!property.description().isEmpty(), "description", property.description());
  }

  private static JsonObject range(Range range) {
    return new JsonObject().put("min", range.min()).put("max", range.max());
  }

  private static List<JsonObject> fields(List<Field> fields) {
    return fields.stream().map(DescriptionJson::field).toList();
  }

  private static JsonObject field(Field field) {
    return new JsonObject()
        .put("name", field.name())
        .put("type", field.type().label())
        .put("min", field.min())
        .put("max", field.max())
        .putIf(!field.names().isEmpty(), "names", field.names())
        .putIf(field.repeat() > 1, "repeat", field.repeat())
        .putIf(field.optional(), "optional", true);
  }
}
