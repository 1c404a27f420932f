package io.pult.proto.internal;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceState;
import io.pult.api.Field;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/** Maps device lists and declarations to and from the wire. */
public final class Descriptions {
  private Descriptions() {}

  public static Wire.Devices encode(List<DeviceInfo> devices) {
    return Wire.Devices.newBuilder().addAllDevices(map(devices, Descriptions::encode)).build();
  }

  public static List<DeviceInfo> decode(Wire.Devices devices) {
    return map(devices.getDevicesList(), Descriptions::decode);
  }

  public static Wire.Description encode(DeviceDescription description) {
    return Wire.Description.newBuilder()
        .setDevice(encode(description.device()))
        .addAllProperties(map(description.properties(), Descriptions::encode))
        .build();
  }

  public static DeviceDescription decode(Wire.Description description) {
    return new DeviceDescription(
        decode(description.getDevice()),
        map(description.getPropertiesList(), Descriptions::decode));
  }

  static Wire.Device encode(DeviceInfo device) {
    Wire.Device.Builder out =
        Wire.Device.newBuilder()
            .setName(device.name())
            .setModel(device.model())
            .setLink(device.link())
            .setState(Enums.byName(device.state(), Wire.Device.State.UNKNOWN))
            .setOnline(device.online())
            .setDescription(device.description());
    device.address().ifPresent(out::setAddress);
    return out.build();
  }

  static DeviceInfo decode(Wire.Device device) {
    return new DeviceInfo(
        device.getName(),
        device.getModel(),
        device.getLink(),
        device.hasAddress() ? OptionalInt.of(device.getAddress()) : OptionalInt.empty(),
        Enums.byName(device.getState(), DeviceState.NOT_SET),
        device.getOnline(),
        device.getDescription());
  }

  public static Wire.Property encode(PropertyInfo property) {
    return Wire.Property.newBuilder()
        .setName(property.name())
        .setPropertyClass(Enums.byName(property.propertyClass(), Wire.Property.Class.UNKNOWN_CLASS))
        .setSlave(property.slave())
        .addAllParameters(map(property.parameters(), Descriptions::encode))
        .setData(encode(property.data()))
        .setConsuming(property.consuming())
        .setRestore(Enums.byName(property.restore(), Wire.Property.Restore.NEVER))
        .setDescription(property.description())
        .build();
  }

  public static PropertyInfo decode(Wire.Property property) {
    return new PropertyInfo(
        property.getName(),
        Enums.byName(property.getPropertyClass(), PropertyClass.N),
        property.getSlave(),
        map(property.getParametersList(), Descriptions::decode),
        decode(property.getData()),
        property.getConsuming(),
        Enums.byName(property.getRestore(), Restore.NEVER),
        property.getDescription());
  }

  private static Wire.Data encode(DataInfo data) {
    Wire.Data.Builder out =
        Wire.Data.newBuilder()
            .setType(Enums.byName(data.type(), Wire.Data.Type.NONE))
            .setArray(data.array())
            .setMinCount(data.minCount())
            .setMaxCount(data.maxCount())
            .setUnit(data.unit())
            .setExponent(data.exponent())
            .addAllNames(data.names())
            .addAllBits(data.bits())
            .addAllElements(map(data.elements(), Descriptions::encode))
            .setCharacters(data.characters());
    data.range().ifPresent(range -> out.setRange(encode(range)));
    data.warning().ifPresent(range -> out.setWarning(encode(range)));
    data.alarm().ifPresent(range -> out.setAlarm(encode(range)));
    return out.build();
  }

  private static DataInfo decode(Wire.Data data) {
    return new DataInfo(
        Enums.byName(data.getType(), DataType.NONE),
        data.getArray(),
        data.getMinCount(),
        data.getMaxCount(),
        data.getUnit(),
        data.getExponent(),
        range(data.hasRange(), data.getRange()),
        range(data.hasWarning(), data.getWarning()),
        range(data.hasAlarm(), data.getAlarm()),
        data.getNamesList(),
        data.getBitsList(),
        map(data.getElementsList(), Descriptions::decode),
        data.getCharacters());
  }

  private static Wire.Field encode(Field field) {
    return Wire.Field.newBuilder()
        .setName(field.name())
        .setType(Enums.byName(field.type(), Wire.Data.Type.NONE))
        .setMin(field.min())
        .setMax(field.max())
        .addAllNames(field.names())
        .setRepeat(field.repeat())
        .setMayBeLeftOut(field.optional())
        .build();
  }

  private static Field decode(Wire.Field field) {
    return new Field(
        field.getName(),
        Enums.byName(field.getType(), DataType.INTEGER32),
        field.getMin(),
        field.getMax(),
        field.getNamesList(),
        field.getRepeat(),
        field.getMayBeLeftOut());
  }

  private static Wire.Range encode(Range range) {
    return Wire.Range.newBuilder().setMin(range.min()).setMax(range.max()).build();
  }

  private static Optional<Range> range(boolean present, Wire.Range range) {
    return present ? Optional.of(new Range(range.getMin(), range.getMax())) : Optional.empty();
  }

  static <A, B> List<B> map(List<A> list, Function<A, B> function) {
    return list.stream().map(function).toList();
  }
}
