package io.pult.models.ips;

import io.pult.api.config.Addressing;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedMilBus;
import io.pult.models.ips.internal.IpsPanel;
import io.pult.models.ips.internal.SimulatedBox;
import java.time.Duration;
import java.util.List;

/** The model IPS: a box of up to 16 knobs and 16 keys, each with two displays. */
public final class Ips implements DeviceModel<MilLink> {
  @Override
  public void define(Model<MilLink> model) {
    model.name("IPS");
    model.number(5);
    model.describe("A console box of up to 16 knobs and 16 keys, each with two displays");
    model.address(
        Addressing.of("card", 0, IpsDriver.SECOND_CARD - 1).alsoAt(IpsDriver.SECOND_CARD));
    model.options(
        IpsOptions.KEYS_ACT_ON,
        IpsOptions.PIGGY_ID,
        IpsOptions.INTERRUPT_MASK_CODE,
        IpsOptions.INTERRUPT_MASK);
    model.holdErrorsUntilReset();
    BoxTable.declare(model);
    Inbox.declare(model);
    defineProperties(model);
    defineEqms(model);
    model.display(
        "group",
        "The knobs (0) or keys (1) of a box, with owners, texts and unread input",
        List.of(IpsProperties.GROUP),
        GroupDisplay::render);
    model.simulator(
        SimulatedMilBus.class,
        (bus, box) ->
            new SimulatedBox(
                bus,
                box.address().orElseThrow(),
                box.options().find(IpsOptions.PIGGY_ID).orElse(0),
                box.option(IpsOptions.INTERRUPT_MASK_CODE)),
        new IpsPanel());
  }

  private static void defineProperties(Model<MilLink> model) {
    model.read(IpsProperties.CONFIGUR, IpsUsrs::readConfigur);
    model.read(IpsProperties.ACTIVATE, IpsUsrs::readActivate);
    model
        .command(IpsProperties.ACTIVATE, IpsEqms::activate)
        .checkData(IpsUsrs::checkActivate)
        .named("Activate_EQM");
    model
        .command(IpsProperties.DISPLAY, IpsEqms::write)
        .check(IpsUsrs::checkDisplay)
        .named("Write_EQM");
    model.read(IpsProperties.VALUE, IpsUsrs::readValue);
    model.read(IpsProperties.ALLOCATED, Allocation::readAllocate);
    model.write(IpsProperties.ALLOCATE, Allocation::writeAllocate);
    model.setting(IpsProperties.POLLRATE);
    model.setting(IpsProperties.INCFACT);
    model.power(IpsEqms::power).named("Power_EQM");
    for (Group group : Group.values()) {
      model.resource(
          group.resource, (table, number) -> Allocation.tidy(table, new Component(group, number)));
    }
  }

  private static void defineEqms(Model<MilLink> model) {
    model.onWarmStart(IpsEqms::reset);
    model.onStatusRead(device -> device.link().confirm());
    model.onShutdown(device -> new Box(device).silence(-1));
    model.every(Duration.ofMillis(500), IpsEqms.UPDATE_BRIGHTNESS, IpsEqms::updateBrightness);
    model.every(Duration.ofSeconds(60), IpsEqms.UPDATE_CONFIG, IpsEqms::updateConfig);
    model.task(Box.UPDATE_DEVICES, IpsEqms::updateDevices);
    model.task(Box.DEACTIVATE, device -> new Box(device).settle());
    model.onInterrupt(MilLink.DRD, IpsEqms.DRD, IpsEqms::updateDevices);
    model.onInterrupt(MilLink.DRQ, IpsEqms.DRQ, IpsEqms::dataRequest);
  }
}
