package io.pult.cli.internal;

import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.client.DeviceDirectory.Listing;
import io.pult.client.DeviceDirectory.Location;
import io.pult.client.Facility;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * {@code pult list} across controllers. It shows what it has, and then fails if that is not all
 * well.
 */
final class FacilityList {
  private FacilityList() {}

  /** Returns the exit status. */
  static int show(CliSession session, Listing listing) {
    List<PultException> problems = new ArrayList<>(listing.problems());
    listing.locations().stream()
        .collect(Collectors.groupingBy(Location::device, TreeMap::new, Collectors.toList()))
        .forEach(
            (device, places) -> {
              if (places.size() > 1) {
                problems.add(Facility.duplicate(device, places));
              }
            });
    session.show(
        () ->
            new JsonObject()
                .putEach("devices", listing.locations(), FacilityList::json)
                .putEach("problems", problems, JsonObject::error),
        () -> table(listing.locations()));
    if (!session.json()) {
      problems.forEach(problem -> session.note("pult: " + problem.getMessage()));
    }
    if (problems.isEmpty()) {
      return Dispatcher.DONE;
    }
    return problems.get(0).code() == ErrorCode.OFFLINE
        ? Dispatcher.NO_CONNECTION
        : Dispatcher.FAILED;
  }

  private static JsonObject json(Location place) {
    return place
        .report()
        .map(DescriptionJson::device)
        .orElseGet(() -> new JsonObject().put("device", place.device()).put("model", place.model()))
        .put("controller", place.controller())
        .put("server", place.address());
  }

  private static List<String> table(List<Location> places) {
    Columns table = new Columns("DEVICE", "MODEL", "CONTROLLER", "SERVER", "STATE", "DESCRIPTION");
    for (Location place : places) {
      table.add(
          place.device(),
          place.model(),
          place.controller(),
          place.address(),
          place.report().map(ListCommand::state).orElse(""),
          place.report().map(DeviceInfo::description).orElse(""));
    }
    return table.lines();
  }
}
