package io.pult.proto.internal;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.pult.api.Selector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A read by handle and without parameters, taken straight from its bytes as {@link Scalars} are.
 */
public record PlainRead(int id, int handle, int vacc, long timeoutMicros, long notAfterMicros) {
  private static final int ID = Wire.Request.ID_FIELD_NUMBER << 3;
  private static final int READ =
      Wire.Request.READ_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int BATCH =
      Wire.Request.BATCH_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int PART =
      Wire.Batch.REQUESTS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int HANDLE = Wire.Access.HANDLE_FIELD_NUMBER << 3;
  private static final int VACC = Wire.Access.VACC_FIELD_NUMBER << 3;
  private static final int TIMEOUT = Wire.Access.TIMEOUT_MICROS_FIELD_NUMBER << 3;
  private static final int NOT_AFTER = Wire.Access.NOT_AFTER_MICROS_FIELD_NUMBER << 3;

  /**
   * The reads of a frame that is one, or a batch of nothing else within the limit. Any other frame
   * gives none.
   */
  public static List<PlainRead> allOf(byte[] frame, int length) {
    CodedInputStream in = CodedInputStream.newInstance(frame, 0, length);
    try {
      int tag = in.readTag();
      if (tag == BATCH) {
        return in.readRawVarint32() == in.getBytesUntilLimit() ? batch(in) : List.of();
      }
      PlainRead read = tag == ID ? read(in) : null;
      return read == null ? List.of() : List.of(read);
    } catch (IOException e) {
      // The generated parser names the fault.
      return List.of();
    }
  }

  public Selector selector() {
    return vacc == Selector.NO_VACC ? Selector.NONE : Selector.vacc(vacc);
  }

  private static List<PlainRead> batch(CodedInputStream in) throws IOException {
    List<PlainRead> reads = new ArrayList<>();
    while (!in.isAtEnd()) {
      if (reads.size() == Protocol.MAX_BATCH || in.readTag() != PART) {
        return List.of();
      }
      int outer = in.pushLimit(in.readRawVarint32());
      PlainRead read = in.readTag() == ID ? read(in) : null;
      if (read == null) {
        return List.of();
      }
      in.popLimit(outer);
      reads.add(read);
    }
    return reads;
  }

  private static @Nullable PlainRead read(CodedInputStream in) throws IOException {
    int id = in.readUInt32();
    if (in.readTag() != READ || in.readRawVarint32() != in.getBytesUntilLimit()) {
      return null;
    }
    int handle = 0;
    int vacc = Selector.NO_VACC;
    long timeout = 0;
    long notAfter = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case HANDLE -> handle = in.readUInt32();
        case VACC -> vacc = in.readSInt32();
        case TIMEOUT -> timeout = in.readUInt64();
        case NOT_AFTER -> notAfter = in.readUInt64();
        default -> {
          return null;
        }
      }
    }
    return handle == 0 ? null : new PlainRead(id, handle, vacc, timeout, notAfter);
  }
}
