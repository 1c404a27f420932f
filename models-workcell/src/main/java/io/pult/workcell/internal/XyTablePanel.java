package io.pult.workcell.internal;

import io.pult.api.model.Device;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import io.pult.api.model.Task;
import io.pult.workcell.internal.sim.SimulatedTable;

/** The front panel of a simulated table. */
final class XyTablePanel extends StationPanel<SimulatedTable> {
  private static final Property<int[]> POSITION =
      XyTableModel.point("POSITION", "Where the platform is");
  private static final Property<int[]> TARGET =
      XyTableModel.point("TARGET", "Where the motors are taking it");
  private static final Property<Boolean> JAMMED =
      Property.flag("JAMMED").describe("While 1, the platform cannot move");
  private static final Task FOLLOW = Task.named("FOLLOW");

  @Override
  void declare(Model<SimulatedTable> panel) {
    panel.name("XYTABLE_SIM");
    panel.describe("The front panel of a simulated table");
    panel.reading(POSITION);
    panel.reading(TARGET);
    panel.reading(XyTableModel.REFERENCE);
    control(panel, JAMMED, SimulatedTable::jam);
    panel.task(FOLLOW, this::show);
  }

  @Override
  void show(Device<SimulatedTable> panel) {
    SimulatedTable table = panel.link();
    if (table.isMoving()) {
      panel.trigger(FOLLOW, XyTableModel.FOLLOW_PERIOD);
    }
    panel.set(POSITION, table.position());
    panel.set(TARGET, table.target());
    panel.set(XyTableModel.REFERENCE, table.switches());
    panel.set(JAMMED, table.isJammed());
  }
}
