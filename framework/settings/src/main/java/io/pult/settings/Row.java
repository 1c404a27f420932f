package io.pult.settings;

import io.pult.api.Names;
import io.pult.api.Value;
import io.pult.runtime.SettingsStore;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * One saved setting. It belongs to a device of one model, so that a namesake of another model
 * neither gets it nor replaces it.
 */
record Row(String model, SettingsStore.Key key, Value value) {
  /** Reads the columns of format 1; empty if they do not match their checksum. */
  static Optional<Row> read(ResultSet columns) throws SQLException {
    String kind = String.valueOf(columns.getString("kind"));
    byte[] data = Objects.requireNonNullElse(columns.getBytes("data"), new byte[0]);
    String model = String.valueOf(columns.getString("model"));
    SettingsStore.Key key =
        new SettingsStore.Key(
            String.valueOf(columns.getString("device")),
            String.valueOf(columns.getString("property")),
            columns.getInt("vacc"));
    return columns.getLong("crc") == checksum(model, key, kind, data)
        ? decode(kind, data).map(value -> new Row(model, key, value))
        : Optional.empty();
  }

  /** Fills in the columns, in the table's order. */
  void bind(PreparedStatement insert) throws SQLException {
    String kind = Names.of(value.kind());
    byte[] data = encode(value);
    insert.setString(1, key.device());
    insert.setString(2, model);
    insert.setString(3, key.property());
    insert.setInt(4, key.vacc());
    insert.setString(5, kind);
    insert.setBytes(6, data);
    insert.setLong(7, checksum(model, key, kind, data));
  }

  private static byte[] encode(Value value) {
    if (value.kind() == Value.Kind.TEXT) {
      return value.asText().getBytes(StandardCharsets.UTF_8);
    }
    ByteBuffer data = ByteBuffer.allocate(Long.BYTES * value.count());
    if (value.kind() == Value.Kind.REALS) {
      data.asDoubleBuffer().put(value.asDoubles());
    } else {
      data.asLongBuffer().put(value.asLongs());
    }
    return data.array();
  }

  private static Optional<Value> decode(String kind, byte[] data) {
    return switch (kind) {
      case "text" -> Optional.of(Value.of(new String(data, StandardCharsets.UTF_8)));
      case "reals" -> {
        double[] reals = new double[data.length / Double.BYTES];
        ByteBuffer.wrap(data).asDoubleBuffer().get(reals);
        yield Optional.of(Value.of(reals));
      }
      case "integers" -> {
        long[] integers = new long[data.length / Long.BYTES];
        ByteBuffer.wrap(data).asLongBuffer().get(integers);
        yield Optional.of(Value.of(integers));
      }
      default -> Optional.empty();
    };
  }

  /** SQLite checks its structure but not what is in it, and a flipped bit would go to a magnet. */
  private static long checksum(String model, SettingsStore.Key key, String kind, byte[] data) {
    CRC32 crc = new CRC32();
    crc.update(
        String.join(
                " ", key.device(), model, key.property(), Integer.toString(key.vacc()), kind, "")
            .getBytes(StandardCharsets.UTF_8));
    crc.update(data);
    return crc.getValue();
  }
}
