package io.pult.runtime.internal.table;

import io.pult.api.DeviceState;
import io.pult.api.Names;
import java.util.stream.Stream;

/** What the cell {@code $state} holds. */
public record StateWord(DeviceState state, boolean online) {
  public static final int MAX_BYTES = 16;

  public String format() {
    return Names.of(state) + (online ? " online" : " offline");
  }

  static StateWord parse(String text) {
    DeviceState state =
        Stream.of(DeviceState.values())
            .filter(each -> text.startsWith(Names.of(each)))
            .findFirst()
            .orElse(DeviceState.NOT_SET);
    return new StateWord(state, text.endsWith(" online"));
  }
}
