package io.pult.history.internal;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.Names;
import io.pult.api.PropertyClass;
import io.pult.api.PropertyInfo;
import io.pult.api.Restore;
import io.pult.api.Selector;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds names and declarations in archive files. */
final class Catalogue {
  private Catalogue() {}

  static PropertyInfo form(List<Connection> files, String device, String property)
      throws SQLException {
    Optional<PropertyInfo> form = Optional.empty();
    Optional<PropertyInfo> guess = Optional.empty();
    long newest = Long.MIN_VALUE;
    for (Connection file : files) {
      try (PreparedStatement select =
          file.prepareStatement(
              "SELECT form, until, vacc, params FROM track WHERE device = ? AND property = ? ORDER BY form IS NULL, until DESC LIMIT 1")) {
        select.setString(1, device);
        select.setString(2, property);
        try (ResultSet row = select.executeQuery()) {
          if (row.next()) {
            Optional<PropertyInfo> stored = Merge.form(row.getBytes(1));
            guess = Optional.of(undeclared(property, row.getInt(3), row.getString(4)));
            if (stored.isPresent() && row.getLong(2) > newest) {
              form = stored;
              newest = row.getLong(2);
            }
          }
        }
      }
    }
    if (guess.isPresent()) {
      return form.orElse(guess.get());
    }
    Set<String> properties =
        names(files, "SELECT DISTINCT property FROM track WHERE device = ?", device);
    if (properties.isEmpty()) {
      throw ErrorCode.NO_DEVICE.because(
          "the archive holds nothing of "
              + Names.quote(device)
              + Names.suggestion(
                  device,
                  names(files, "SELECT DISTINCT device FROM track WHERE device != ?", device)));
    }
    throw ErrorCode.NO_PROPERTY.because(
        "the archive holds no "
            + Names.quote(property)
            + " of "
            + device
            + ", only "
            + String.join(", ", properties));
  }

  /** Stands in while no chunk with the declaration has arrived. */
  private static PropertyInfo undeclared(String property, int vacc, String params) {
    int count = params.isEmpty() ? 0 : params.split(",", -1).length;
    return new PropertyInfo(
        property,
        PropertyClass.RA,
        vacc != Selector.NO_VACC,
        Collections.nCopies(count, Field.of("parameter", Integer.MIN_VALUE, Integer.MAX_VALUE)),
        DataInfo.of(DataType.REALD, true, 0, DataInfo.MAX_COUNT),
        false,
        Restore.NEVER,
        "");
  }

  private static Set<String> names(List<Connection> files, String question, String parameter)
      throws SQLException {
    Set<String> names = new TreeSet<>();
    for (Connection file : files) {
      try (PreparedStatement select = file.prepareStatement(question)) {
        select.setString(1, parameter);
        try (ResultSet row = select.executeQuery()) {
          while (row.next()) {
            names.add(row.getString(1));
          }
        }
      }
    }
    return names;
  }
}
