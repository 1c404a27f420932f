package io.pult.gateway.pva;

import io.pult.api.DeviceDescription;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import java.util.ArrayList;
import java.util.List;

/**
 * One line of what a gateway offers.
 *
 * @param name the PV's name; a slave property's ends in {@code :Vn}, which stands for sixteen
 * @param type its normative type; empty if it is not served
 * @param use what a client can do with it, or why it is not served
 */
public record PvSummary(String name, String type, String use) {
  /** Every PV of a device. Puts are listed as a gateway that allows them would take them. */
  public static List<PvSummary> of(DeviceDescription device) {
    List<PvSummary> all = new ArrayList<>();
    for (String property :
        device.properties().stream().map(PropertyInfo::name).distinct().toList()) {
      String name = device.device().name();
      Binding plain = Binding.of(device, new PvName(name, property, Selector.NO_VACC, false));
      all.add(of(plain));
      if (device.forms(property).size() > 1
          && (plain.target().isEmpty() || plain.obstacle().isPresent())) {
        Binding set = Binding.of(device, new PvName(name, property, Selector.NO_VACC, true));
        if (set.obstacle().isEmpty() || plain.obstacle().isEmpty()) {
          all.add(of(set));
        }
      }
    }
    return all;
  }

  private static PvSummary of(Binding binding) {
    PvName name = binding.name();
    String text =
        name.device()
            + ":"
            + name.property()
            + (binding.shown().slave() ? ":Vn" : "")
            + (name.set() ? ":SET" : "");
    String use =
        binding.isCall()
            ? "put 1 to call"
            : !binding.isReadable()
                ? "put"
                : binding.target().isPresent() ? "get, monitor, put" : "get, monitor";
    return binding
        .obstacle()
        .map(why -> new PvSummary(text, "", "not served: " + why))
        .orElseGet(() -> new PvSummary(text, binding.type().toString(), use));
  }
}
