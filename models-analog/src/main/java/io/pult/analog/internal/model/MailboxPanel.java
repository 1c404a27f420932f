package io.pult.analog.internal.model;

import io.pult.analog.internal.bus.Control;
import io.pult.analog.internal.node.Mailbox;
import io.pult.api.ErrorCode;
import io.pult.api.Field;
import io.pult.api.model.Device;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/** The front of a simulated plain node. */
final class MailboxPanel implements DeviceModel<Mailbox> {
  private static final Field SLAVE = Field.of("slave", 0, Control.HOST).orLeftOut();

  private static final Property<String> SEND =
      TwoWireModel.block("SEND")
          .params(SLAVE)
          .describe("Sends a block as master; to the host unless a slave is named");
  private static final Property<String> ASK =
      TwoWireModel.block("ASK")
          .params(SLAVE)
          .describe("The same with a turnaround; the reply comes to RECEIVED");
  private static final Property<String> RECEIVED =
      TwoWireModel.block("RECEIVED").describe("The last block that the node had as slave");
  private static final Property<Integer> BLOCKS =
      Property.integer32("BLOCKS").describe("How many such blocks it has had");
  private static final Property<String> BROADCAST =
      TwoWireModel.block("BROADCAST").describe("The last broadcast that it heard");

  @Override
  public void define(Model<Mailbox> model) {
    model.name("TWOWIRE_SIM");
    model.describe("The front panel of a simulated two-wire node");
    model.command(SEND, (device, text) -> now(device).post(slave(device), text, false));
    model.command(ASK, (device, text) -> now(device).post(slave(device), text, true));
    model.query(RECEIVED, device -> now(device).received());
    model.query(BLOCKS, device -> now(device).blocks());
    model.query(BROADCAST, device -> now(device).broadcast());
    BusPanel.define(model, Mailbox::node);
  }

  private static Mailbox now(Device<Mailbox> device) {
    device.link().node().bus().line().catchUp();
    return device.link();
  }

  private static int slave(Device<Mailbox> device) {
    int slave = device.param(0) == 0 ? Control.HOST : device.param(0);
    if (Control.isReserved(slave) || slave == device.link().node().address()) {
      throw ErrorCode.BAD_PARAMETER.because(
          "0x%02X is a control character or the node's own address".formatted(slave));
    }
    return slave;
  }
}
