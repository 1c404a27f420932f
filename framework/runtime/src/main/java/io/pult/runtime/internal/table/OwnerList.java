package io.pult.runtime.internal.table;

import io.pult.api.DeviceReport;
import io.pult.api.Owner;
import java.util.List;

/** What a cell {@code $owners:RESOURCE} holds: index, connection number and name, a line each. */
public final class OwnerList {
  private static final int NAME_BYTES = 64;

  private OwnerList() {}

  public static int maxBytes(int parts) {
    return parts * (NAME_BYTES + "255\t65535\t\n".length());
  }

  public static String line(int index, Owner owner) {
    return index + "\t" + owner.number() + "\t" + Lines.field(owner.name(), NAME_BYTES) + "\n";
  }

  static List<DeviceReport.Holding> parse(String resource, String text) {
    return Lines.split(text, 3).stream()
        .map(
            line ->
                new DeviceReport.Holding(
                    resource,
                    Integer.parseInt(line[0]),
                    new Owner(Integer.parseInt(line[1]), line[2])))
        .toList();
  }
}
