package io.pult.gateway.pva;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.Range;
import io.pult.api.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.epics.pva.data.PVAData;
import org.epics.pva.data.PVADouble;
import org.epics.pva.data.PVADoubleArray;
import org.epics.pva.data.PVAFloat;
import org.epics.pva.data.PVAFloatArray;
import org.epics.pva.data.PVAInt;
import org.epics.pva.data.PVAIntArray;
import org.epics.pva.data.PVALong;
import org.epics.pva.data.PVAString;
import org.epics.pva.data.PVAStructure;
import org.epics.pva.data.nt.PVADisplay;
import org.epics.pva.data.nt.PVAEnum;

/** A property's data as NTScalar, NTScalarArray or NTEnum. */
final class NormativeType {
  /** The data that stands for a call. */
  static final DataInfo TRIGGER = DataInfo.of(DataType.INTEGER32, false, 1, 1);

  /** A structure's fields are numbered depth first, and the whole is 0. */
  private static final int VALUE_BIT = 1;

  private static final int INDEX_BIT = 2;

  private static final int SIGNIFICANT_DIGITS = 6;
  private static final int DECIMALS_WITHOUT_LIMITS = 4;

  /** EPICS says "no limits" with two zeros. */
  private static final Range NO_LIMITS = new Range(0, 0);

  /**
   * Short integers are widened, because clients cut a number to the PV's type without a word, and
   * the archiver takes an unsigned short for a signed one.
   */
  private enum Element {
    INT,
    UINT,
    FLOAT,
    DOUBLE,
    STRING,
    ENUM
  }

  private final DataInfo data;
  private final String description;
  private final Optional<Range> control;
  private final Element element;

  NormativeType(DataInfo data, String description, Optional<Range> control) {
    this.data = data;
    this.description = description;
    this.control = control;
    element = element(data);
  }

  PVAStructure structure(Sample sample) {
    Value value = sample.value();
    Sample shown = sample;
    if (element == Element.ENUM
        && value.count() > 0
        && (value.asLong() < 0 || value.asLong() >= data.names().size())) {
      // Phoebus cannot show an index that has no label.
      shown = Sample.invalid("the value " + value + " has no name").at(sample.timeMicros());
    }
    List<PVAData> fields =
        new ArrayList<>(List.of(value(shown.value()), Alarms.alarm(data, shown), time(shown)));
    if (element == Element.ENUM || element == Element.STRING) {
      fields.add(new PVAStructure("display", "", new PVAString("description", description)));
    } else {
      Range limits = control.or(data::range).filter(NormativeType::isFinite).orElse(NO_LIMITS);
      fields.add(display());
      fields.add(
          new PVAStructure(
              "control",
              "control_t",
              new PVADouble("limitLow", limits.min()),
              new PVADouble("limitHigh", limits.max()),
              new PVADouble("minStep", 0)));
      fields.add(Alarms.limits(data));
    }
    return new PVAStructure("", "epics:nt/" + kind() + ":1.0", fields);
  }

  /** The field that holds the value proper. */
  int valueBit() {
    return element == Element.ENUM ? INDEX_BIT : VALUE_BIT;
  }

  /** Reads the value of a put, which is the first of the fields that follow their bit set. */
  Value decodePut(ByteBuffer in) {
    BitSet changed = BitSet.valueOf(Wire.bytes(in));
    if (changed.get(0, valueBit() + 1).isEmpty()) {
      throw ErrorCode.BAD_DATA.because(
          "only the field value" + (element == Element.ENUM ? ".index" : "") + " can be written");
    } else if (element == Element.STRING) {
      return Value.of(Wire.text(in));
    }
    double[] numbers = new double[isArray() ? Wire.size(in) : 1];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] =
          switch (element) {
            case DOUBLE -> in.getDouble();
            case FLOAT -> in.getFloat();
            case UINT -> (double) Integer.toUnsignedLong(in.getInt());
            default -> in.getInt();
          };
    }
    return Value.of(numbers);
  }

  @Override
  public String toString() {
    return element == Element.ENUM ? kind() : kind() + " " + Names.of(element);
  }

  private static Element element(DataInfo data) {
    if (data.type() == DataType.TEXT || data.characters()) {
      return Element.STRING;
    } else if (!data.array()
        && !data.names().isEmpty()
        && data.range()
            .filter(range -> range.min() < 0 || range.max() >= data.names().size())
            .isEmpty()) {
      return Element.ENUM;
    }
    return switch (data.type()) {
      case REALF -> Element.FLOAT;
      case REALD -> Element.DOUBLE;
      case BITSET32 -> Element.UINT;
      default -> Element.INT;
    };
  }

  private boolean isArray() {
    return data.array() && element != Element.STRING;
  }

  private String kind() {
    return element == Element.ENUM ? "NTEnum" : isArray() ? "NTScalarArray" : "NTScalar";
  }

  private PVAData value(Value value) {
    if (element == Element.STRING) {
      return new PVAString(
          "value", data.characters() ? value.asText().stripTrailing() : value.asText());
    } else if (isArray()) {
      return array(value);
    }
    double number = value.count() == 0 ? Double.NaN : value.asDouble();
    int integer = (int) (long) number;
    return switch (element) {
      case ENUM -> new PVAEnum("value", integer, data.names().toArray(new String[0]));
      case DOUBLE -> new PVADouble("value", number);
      case FLOAT -> new PVAFloat("value", (float) number);
      default -> new PVAInt("value", element == Element.UINT, integer);
    };
  }

  private PVAData array(Value value) {
    if (element == Element.DOUBLE) {
      return new PVADoubleArray("value", value.asDoubles());
    } else if (element == Element.FLOAT) {
      float[] floats = new float[value.count()];
      for (int i = 0; i < floats.length; i++) {
        floats[i] = (float) value.doubleAt(i);
      }
      return new PVAFloatArray("value", floats);
    }
    return new PVAIntArray(
        "value",
        element == Element.UINT,
        LongStream.of(value.asLongs()).mapToInt(number -> (int) number).toArray());
  }

  private static PVAStructure time(Sample sample) {
    return new PVAStructure(
        "timeStamp",
        "time_t",
        new PVALong("secondsPastEpoch", false, Math.floorDiv(sample.timeMicros(), 1_000_000)),
        new PVAInt("nanoseconds", 1000 * Math.floorMod(sample.timeMicros(), 1_000_000)),
        new PVAInt("userTag", (int) sample.pulse()));
  }

  private PVAStructure display() {
    Range limits =
        Stream.of(data.range(), control, data.alarm(), data.warning())
            .flatMap(Optional::stream)
            .filter(NormativeType::isFinite)
            .findFirst()
            .orElse(NO_LIMITS);
    String units =
        data.exponent() == 0 ? data.unit() : ("1e" + data.exponent() + " " + data.unit()).strip();
    return new PVADisplay(
        limits.min(),
        limits.max(),
        description,
        units,
        precision(limits),
        data.bits().isEmpty() ? PVADisplay.Form.DEFAULT : PVADisplay.Form.HEX);
  }

  /** A property declares no precision, so it follows from the size of its limits. */
  private int precision(Range limits) {
    double largest = Math.max(Math.abs(limits.min()), Math.abs(limits.max()));
    if (!data.type().isReal()) {
      return 0;
    }
    return largest == 0
        ? DECIMALS_WITHOUT_LIMITS
        : Math.max(0, SIGNIFICANT_DIGITS - 1 - (int) Math.floor(Math.log10(largest)));
  }

  private static boolean isFinite(Range range) {
    return Alarms.isBound(range.min()) && Alarms.isBound(range.max());
  }
}
