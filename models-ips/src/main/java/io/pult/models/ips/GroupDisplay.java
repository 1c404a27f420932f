package io.pult.models.ips;

import io.pult.api.Names;
import io.pult.api.model.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Display_Grp_EQM: a line for each component of a group. */
final class GroupDisplay {
  private static final String ROW = "%2s  %-7s  %-6s  %8s  %10s  %8s  %-10s  %-10s  %s";

  private GroupDisplay() {}

  static List<String> render(TableView table, int[] params) {
    Group group = Group.of(params[0]);
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            "%s (box 0x%02X), group %d (%ss): %s, %s, POLLRATE %d, INCFACT %s, brightness %d",
            table.name(),
            table.address(),
            group.number(),
            group.resource.name(),
            Names.of(table.state()),
            table.isOnline() ? "online" : "offline",
            table.get(IpsProperties.POLLRATE),
            table.get(IpsProperties.INCFACT),
            table.get(BoxTable.BRIGHTNESS)));
    lines.add(
        String.format(
            ROW,
            "no",
            "present",
            "active",
            "function",
            "unread",
            "fraction",
            "upper",
            "lower",
            "owner"));
    Component.in(group.mask()).forEach(component -> lines.add(row(table, component)));
    return lines;
  }

  private static String row(TableView table, Component component) {
    boolean known = table.quality(BoxTable.PRESENT).isValid();
    return String.format(
        ROW,
        component.number(),
        yesOrNo(component.isIn(table.get(BoxTable.PRESENT))) + (known ? "" : "?"),
        yesOrNo(component.isIn(BoxTable.active(table))),
        BoxTable.functionId(table, component),
        Inbox.unread(table, component),
        component.group() == Group.KNOB
            ? String.format(Locale.ROOT, "%.4f", Inbox.fraction(table, component))
            : "-",
        text(table, component, 1),
        text(table, component, 2),
        component
            .owner(table)
            .map(owner -> owner.name() + " (" + owner.number() + ")")
            .orElse("-"));
  }

  private static String text(TableView table, Component component, int display) {
    return String.format("[%-8s]", BoxTable.text(table, component, display));
  }

  private static String yesOrNo(boolean fact) {
    return fact ? "yes" : "no";
  }
}
