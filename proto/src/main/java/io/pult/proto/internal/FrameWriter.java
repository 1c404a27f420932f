package io.pult.proto.internal;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.WireFormat;
import io.pult.api.Reading;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** Gathers frames in one array, so that one system call sends many. For one thread at a time. */
public final class FrameWriter {
  private static final int INITIAL_BYTES = 512;
  private static final int KEPT_BYTES = 32 * 1024;

  private byte[] bytes = new byte[INITIAL_BYTES];
  private int size;

  public void add(MessageLite message) {
    try {
      message.writeTo(frame(message.getSerializedSize()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds the reply to a read whose reading {@link Scalars#isScalar is a scalar}. */
  public void addScalar(int id, Reading reading) {
    int length = Scalars.size(reading);
    CodedOutputStream out =
        frame(
            CodedOutputStream.computeUInt32Size(Wire.Reply.ID_FIELD_NUMBER, id)
                + CodedOutputStream.computeTagSize(Wire.Reply.READING_FIELD_NUMBER)
                + CodedOutputStream.computeUInt32SizeNoTag(length)
                + length);
    try {
      out.writeUInt32(Wire.Reply.ID_FIELD_NUMBER, id);
      out.writeTag(Wire.Reply.READING_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      out.writeUInt32NoTag(length);
      Scalars.write(reading, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds an update round a reading that is encoded already, as one for many subscribers is. */
  public void addUpdate(int id, byte[] reading, long missed, String problem) {
    int update = CodedOutputStream.computeByteArraySize(Wire.Update.READING_FIELD_NUMBER, reading);
    if (missed != 0) {
      update += CodedOutputStream.computeUInt64Size(Wire.Update.MISSED_FIELD_NUMBER, missed);
    }
    if (!problem.isEmpty()) {
      update += CodedOutputStream.computeStringSize(Wire.Update.PROBLEM_FIELD_NUMBER, problem);
    }
    CodedOutputStream out =
        frame(
            CodedOutputStream.computeUInt32Size(Wire.Reply.ID_FIELD_NUMBER, id)
                + CodedOutputStream.computeTagSize(Wire.Reply.UPDATE_FIELD_NUMBER)
                + CodedOutputStream.computeUInt32SizeNoTag(update)
                + update);
    try {
      out.writeUInt32(Wire.Reply.ID_FIELD_NUMBER, id);
      out.writeTag(Wire.Reply.UPDATE_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      out.writeUInt32NoTag(update);
      out.writeByteArray(Wire.Update.READING_FIELD_NUMBER, reading);
      if (missed != 0) {
        out.writeUInt64(Wire.Update.MISSED_FIELD_NUMBER, missed);
      }
      if (!problem.isEmpty()) {
        out.writeString(Wire.Update.PROBLEM_FIELD_NUMBER, problem);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The array whose first {@link #size} bytes are the frames; valid until the next change. */
  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
    if (bytes.length > KEPT_BYTES) {
      bytes = new byte[INITIAL_BYTES];
    }
  }

  private CodedOutputStream frame(int length) {
    int end = size + Protocol.HEADER_BYTES + length;
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(end, 2 * bytes.length));
    }
    for (int shift = 24; shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (length >>> shift);
    }
    size = end;
    return CodedOutputStream.newInstance(bytes, end - length, length);
  }
}
