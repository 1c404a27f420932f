package io.pult.api.model;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Field;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import java.util.List;
import java.util.Optional;

/** A property's declaration while it is being changed. */
final class Draft {
  final String name;
  final DataType type;
  final boolean array;
  final int maxCount;
  int minCount;
  String unit;
  int exponent;
  Optional<Range> range;
  Optional<Range> warning;
  Optional<Range> alarm;
  List<String> names;
  List<String> bits;
  List<Field> elements;
  boolean characters;
  boolean slave;
  List<Field> parameters;
  boolean consuming;
  Restore restore;
  String description;

  Draft(PropertyInfo info) {
    DataInfo data = info.data();
    name = info.name();
    type = data.type();
    array = data.array();
    maxCount = data.maxCount();
    minCount = data.minCount();
    unit = data.unit();
    exponent = data.exponent();
    range = data.range();
    warning = data.warning();
    alarm = data.alarm();
    names = data.names();
    bits = data.bits();
    elements = data.elements();
    characters = data.characters();
    slave = info.slave();
    parameters = info.parameters();
    consuming = info.consuming();
    restore = info.restore();
    description = info.description();
  }

  /** The declaration as a form for an action; throws if it contradicts itself. */
  PropertyInfo build(Action action) {
    boolean numeric = type.isInteger() || type.isReal();
    require(
        type == DataType.NONE || (maxCount >= 1 && maxCount <= DataInfo.MAX_COUNT),
        "its count must be 1 to " + DataInfo.MAX_COUNT);
    require(
        numeric || (range.isEmpty() && warning.isEmpty() && alarm.isEmpty()),
        "only numbers have limits");
    require(
        range.stream()
            .allMatch(r -> type.range().contains(r.min()) && type.range().contains(r.max())),
        "its range does not fit a " + type.label());
    require(
        bits.isEmpty() || (type.isBitSet() && bits.size() <= 8 * type.bytes()),
        bits.size() + " named bits do not fit a " + type.label());
    require(names.isEmpty() || type.isInteger(), "only integers have named values");
    require(
        elements.isEmpty() || (type.isInteger() && elements.size() == maxCount),
        "it needs one field for each of its " + maxCount + " integers");
    require(
        elements.stream()
            .allMatch(
                f ->
                    type.range().contains((double) f.min())
                        && type.range().contains((double) f.max())),
        "a field does not fit a " + type.label());
    require(
        !consuming || array,
        "a consuming property is an array, which is empty when there is nothing new");
    PropertyClass propertyClass =
        switch (action) {
          case READ -> array ? PropertyClass.RA : PropertyClass.R;
          case WRITE -> array ? PropertyClass.WA : PropertyClass.W;
          case CALL -> PropertyClass.N;
        };
    return new PropertyInfo(
        name,
        propertyClass,
        slave,
        parameters,
        new DataInfo(
            type,
            array,
            minCount,
            maxCount,
            unit,
            exponent,
            range,
            warning,
            alarm,
            names,
            bits,
            elements,
            characters),
        consuming,
        restore,
        description);
  }

  private void require(boolean condition, String rule) {
    if (!condition) {
      throw new IllegalArgumentException("property " + name + ": " + rule);
    }
  }
}
