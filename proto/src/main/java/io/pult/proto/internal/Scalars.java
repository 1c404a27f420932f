package io.pult.proto.internal;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Update;
import io.pult.api.Value;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Readings of one number, straight to and from their bytes. They are most of the traffic, and the
 * generated messages would be a third of what one costs. The bytes are those of the generated code,
 * which takes all that is not plain.
 */
public final class Scalars {
  /** Takes the frames that are plain. */
  public interface Sink {
    void reading(int id, Reading reading);

    void update(int id, Update update);
  }

  private static final int ID = Wire.Reply.ID_FIELD_NUMBER << 3;
  private static final int READING =
      Wire.Reply.READING_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int UPDATE =
      Wire.Reply.UPDATE_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int UPDATED =
      Wire.Update.READING_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int MISSED = Wire.Update.MISSED_FIELD_NUMBER << 3;
  private static final int VALUE =
      Wire.Reading.VALUE_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int QUALITY = Wire.Reading.QUALITY_FIELD_NUMBER << 3;
  private static final int TIME =
      Wire.Reading.TIME_MICROS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int VACC = Wire.Reading.VACC_FIELD_NUMBER << 3;
  private static final int CYCLE = Wire.Reading.CYCLE_FIELD_NUMBER << 3;
  private static final int CYCLE_TIME =
      Wire.Reading.CYCLE_MICROS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int INTEGER = Wire.Value.INTEGER_FIELD_NUMBER << 3;
  private static final int REAL = Wire.Value.REAL_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;

  /** Each tag here is one byte, and so is each length and the quality. */
  private static final int FIXED_FIELD_BYTES = 1 + Long.BYTES;

  private Scalars() {}

  public static boolean isScalar(Reading reading) {
    return reading.value().kind() != Value.Kind.TEXT && reading.value().count() == 1;
  }

  static int size(Reading reading) {
    return 2
        + size(reading.value())
        + 2
        + (reading.timeMicros() == 0 ? 0 : FIXED_FIELD_BYTES)
        + (reading.vacc() == Selector.NO_VACC
            ? 0
            : 1 + CodedOutputStream.computeSInt32SizeNoTag(reading.vacc()))
        + (reading.cycle() == 0 ? 0 : 1 + CodedOutputStream.computeUInt64SizeNoTag(reading.cycle()))
        + (reading.cycleMicros() == 0 ? 0 : FIXED_FIELD_BYTES);
  }

  static void write(Reading reading, CodedOutputStream out) throws IOException {
    Value value = reading.value();
    out.writeUInt32NoTag(VALUE);
    out.writeUInt32NoTag(size(value));
    if (value.kind() == Value.Kind.REALS) {
      out.writeDouble(Wire.Value.REAL_FIELD_NUMBER, value.asDouble());
    } else {
      out.writeSInt64(Wire.Value.INTEGER_FIELD_NUMBER, value.asLong());
    }
    out.writeUInt32(Wire.Reading.QUALITY_FIELD_NUMBER, Values.encode(reading.quality()));
    if (reading.timeMicros() != 0) {
      out.writeSFixed64(Wire.Reading.TIME_MICROS_FIELD_NUMBER, reading.timeMicros());
    }
    if (reading.vacc() != Selector.NO_VACC) {
      out.writeSInt32(Wire.Reading.VACC_FIELD_NUMBER, reading.vacc());
    }
    if (reading.cycle() != 0) {
      out.writeUInt64(Wire.Reading.CYCLE_FIELD_NUMBER, reading.cycle());
    }
    if (reading.cycleMicros() != 0) {
      out.writeSFixed64(Wire.Reading.CYCLE_MICROS_FIELD_NUMBER, reading.cycleMicros());
    }
  }

  /**
   * Hands on a reply that holds an id and a scalar reading or update, and nothing else; else
   * returns false.
   */
  static boolean read(CodedInputStream in, Sink sink) throws IOException {
    if (in.readTag() != ID) {
      return false;
    }
    int id = in.readUInt32();
    int kind = in.readTag();
    if (kind != READING && kind != UPDATE) {
      return false;
    }
    if (kind == UPDATE
        && (in.readRawVarint32() != in.getBytesUntilLimit() || in.readTag() != UPDATED)) {
      return false;
    }
    Reading reading = reading(in);
    if (reading == null) {
      return false;
    }
    int tag = in.readTag();
    long missed = 0;
    if (kind == UPDATE && tag == MISSED) {
      missed = in.readUInt64();
      tag = in.readTag();
    }
    if (tag != 0) {
      return false;
    } else if (kind == UPDATE) {
      sink.update(id, new Update(reading, missed, ""));
    } else {
      sink.reading(id, reading);
    }
    return true;
  }

  private static @Nullable Reading reading(CodedInputStream in) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    Value value = in.readTag() == VALUE ? value(in) : null;
    if (value == null) {
      return null;
    }
    int quality = 0;
    long time = 0;
    int vacc = Selector.NO_VACC;
    long cycle = 0;
    long cycleTime = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case QUALITY -> quality = in.readEnum();
        case TIME -> time = in.readSFixed64();
        case VACC -> vacc = in.readSInt32();
        case CYCLE -> cycle = in.readUInt64();
        case CYCLE_TIME -> cycleTime = in.readSFixed64();
        default -> {
          return null;
        }
      }
    }
    in.popLimit(outer);
    return new Reading(value, Values.quality(quality), time, vacc, cycle, cycleTime);
  }

  private static @Nullable Value value(CodedInputStream in) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    Value value =
        switch (in.readTag()) {
          case REAL -> Value.of(in.readDouble());
          case INTEGER -> Value.of(in.readSInt64());
          default -> null;
        };
    boolean whole = in.isAtEnd();
    in.popLimit(outer);
    return whole ? value : null;
  }

  private static int size(Value value) {
    return value.kind() == Value.Kind.REALS
        ? FIXED_FIELD_BYTES
        : 1 + CodedOutputStream.computeSInt64SizeNoTag(value.asLong());
  }
}
