package io.pult.api.model;

import io.pult.api.Action;
import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Range;
import io.pult.api.Restore;
import io.pult.api.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a property, from which checking, introspection and the docs follow. It is
 * also the key to the property's place in the table. Immutable: each method returns a changed copy.
 *
 * @param <T> its value in a model's code
 */
public final class Property<T> {
  private final PropertyInfo info;
  private final Codec<T> codec;
  private final @Nullable Value initial;

  private Property(PropertyInfo info, Codec<T> codec, @Nullable Value initial) {
    this.info = info;
    this.codec = codec;
    this.initial = initial;
  }

  public static Property<Integer> bitSet8(String name) {
    return integer(name, DataType.BITSET8);
  }

  public static Property<Integer> bitSet16(String name) {
    return integer(name, DataType.BITSET16);
  }

  /** Bit 31 is the sign of the model's {@code int}; clients see an unsigned number. */
  public static Property<Integer> bitSet32(String name) {
    return integer(name, DataType.BITSET32);
  }

  public static Property<Integer> integer16(String name) {
    return integer(name, DataType.INTEGER16);
  }

  public static Property<Integer> integer32(String name) {
    return integer(name, DataType.INTEGER32);
  }

  public static Property<Float> realF(String name) {
    return scalar(name, DataType.REALF, Codec.FLOAT);
  }

  public static Property<Double> realD(String name) {
    return scalar(name, DataType.REALD, Codec.DOUBLE);
  }

  /** A BitSet16 that is 0 or 1. */
  public static Property<Boolean> flag(String name) {
    return scalar(name, DataType.BITSET16, Codec.FLAG).range(0, 1);
  }

  /** A BitSet16 whose values are the enum's constants, in their order and in lower case. */
  public static <E extends Enum<E>> Property<E> enumerated(String name, Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    return scalar(name, DataType.BITSET16, Codec.constants(constants))
        .names(constants.stream().map(Names::of).toArray(String[]::new));
  }

  /** UTF-8 text of up to this many bytes. */
  public static Property<String> text(String name, int maxBytes) {
    return of(name, DataInfo.of(DataType.TEXT, false, 0, maxBytes), Codec.TEXT);
  }

  /** An array of BitSet8 that holds printable ASCII. Shorter text is filled with spaces. */
  public static Property<String> characters(String name, int count) {
    return array(name, DataType.BITSET8, count, Codec.characters(count))
        .range(0x20, 0x7E)
        .change(draft -> draft.characters = true);
  }

  public static Property<int[]> bitSet8s(String name, int count) {
    return integers(name, DataType.BITSET8, count);
  }

  public static Property<int[]> bitSet16s(String name, int count) {
    return integers(name, DataType.BITSET16, count);
  }

  public static Property<int[]> bitSet32s(String name, int count) {
    return integers(name, DataType.BITSET32, count);
  }

  public static Property<int[]> integer16s(String name, int count) {
    return integers(name, DataType.INTEGER16, count);
  }

  public static Property<int[]> integer32s(String name, int count) {
    return integers(name, DataType.INTEGER32, count);
  }

  public static Property<float[]> realFs(String name, int count) {
    return array(name, DataType.REALF, count, Codec.FLOATS);
  }

  public static Property<double[]> realDs(String name, int count) {
    return array(name, DataType.REALD, count, Codec.DOUBLES);
  }

  /** A property of class N. */
  public static Property<Void> call(String name) {
    return of(name, DataInfo.NONE, Codec.NOTHING);
  }

  public Property<T> describe(String description) {
    return change(draft -> draft.description = description);
  }

  public Property<T> unit(String unit) {
    return change(draft -> draft.unit = unit);
  }

  /** The power of ten by which a value is multiplied to give the unit. */
  public Property<T> exponent(int exponent) {
    return change(draft -> draft.exponent = exponent);
  }

  /** What a client may write. */
  public Property<T> range(double min, double max) {
    return change(draft -> draft.range = bounds(min, max));
  }

  /** A value outside has the quality warning. */
  public Property<T> warning(double min, double max) {
    return change(draft -> draft.warning = bounds(min, max));
  }

  /** A value outside has the quality alarm. */
  public Property<T> alarm(double min, double max) {
    return change(draft -> draft.alarm = bounds(min, max));
  }

  /** Names the values 0, 1, 2 ... and limits the range to them. */
  public Property<T> names(String... names) {
    return range(0, names.length - 1).change(draft -> draft.names = List.of(names));
  }

  /** Names the bits, from bit 0. An empty name is an unused bit. */
  public Property<T> bits(String... bits) {
    return change(draft -> draft.bits = List.of(bits));
  }

  /** Gives each element of a short array its own name and range. */
  public Property<T> elements(Field... elements) {
    return change(draft -> draft.elements = List.of(elements));
  }

  /** Lets an array be shorter than its count, or empty. */
  public Property<T> upTo() {
    return atLeast(0);
  }

  /** Lets an array be shorter than its count, down to a number of elements. */
  public Property<T> atLeast(int count) {
    if (!info.data().array() || count < 0 || count > info.data().maxCount()) {
      throw new IllegalArgumentException(
          "property " + name() + ": it is no array of " + count + " or more elements");
    }
    return change(draft -> draft.minCount = count);
  }

  /** Gives it a value for each of the 16 virtual accelerators. */
  public Property<T> slave() {
    return change(draft -> draft.slave = true);
  }

  public Property<T> params(Field... parameters) {
    return change(draft -> draft.parameters = List.of(parameters));
  }

  /**
   * Says that its read USR takes what it returns out of the table. A subscription then reads it
   * after each device interrupt, and only when its client can take more, so nothing is dropped.
   */
  public Property<T> consuming() {
    return upTo().change(draft -> draft.consuming = true);
  }

  /** What becomes of the setting when the controller starts again; by default it is not saved. */
  public Property<T> restore(Restore restore) {
    return change(draft -> draft.restore = restore);
  }

  /** Its value at first and after INIT, in place of zero. INIT also sends it to the hardware. */
  public Property<T> initial(T value) {
    return new Property<>(info, codec, encode(value));
  }

  public String name() {
    return info.name();
  }

  /** The declaration as the form for an action. */
  public PropertyInfo info(Action action) {
    return new Draft(info).build(action);
  }

  /** The initial value, if one was declared. */
  public Optional<Value> initialValue() {
    return Optional.ofNullable(initial);
  }

  public Value encode(T value) {
    return codec.encode().apply(value);
  }

  public T decode(Value value) {
    return codec.decode().apply(value);
  }

  @Override
  public String toString() {
    return name();
  }

  private Optional<Range> bounds(double min, double max) {
    if (!(min <= max)) {
      throw new IllegalArgumentException(
          "property " + name() + ": the range from " + min + " to " + max + " is empty");
    }
    return Optional.of(new Range(min, max));
  }

  private Property<T> change(Consumer<Draft> change) {
    Draft draft = new Draft(info);
    change.accept(draft);
    return new Property<>(draft.build(Action.READ), codec, initial);
  }

  private static Property<Integer> integer(String name, DataType type) {
    return scalar(name, type, Codec.integer(type));
  }

  private static Property<int[]> integers(String name, DataType type, int count) {
    return array(name, type, count, Codec.integers(type));
  }

  private static <T> Property<T> scalar(String name, DataType type, Codec<T> codec) {
    return of(name, DataInfo.of(type, false, 1, 1), codec);
  }

  private static <T> Property<T> array(String name, DataType type, int count, Codec<T> codec) {
    return of(name, DataInfo.of(type, true, count, count), codec);
  }

  private static <T> Property<T> of(String name, DataInfo data, Codec<T> codec) {
    PropertyInfo info =
        new PropertyInfo(
            Names.require("property", name),
            PropertyClass.R,
            false,
            List.of(),
            data,
            false,
            Restore.NEVER,
            "");
    return new Property<>(new Draft(info).build(Action.READ), codec, null);
  }
}
