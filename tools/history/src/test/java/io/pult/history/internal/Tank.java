package io.pult.history.internal;

import io.pult.api.Field;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;

/**
 * A model with a property of each kind that the archive treats differently, on a link that does
 * nothing.
 */
final class Tank implements DeviceModel<Tank>, LinkType<Tank>, LinkDriver<Tank> {
  @Override
  public void define(Model<Tank> model) {
    model.name("TANK");
    model.setting(Property.integer32("LEVEL").initial(0));
    model.setting(Property.realD("LIMIT").slave());
    model.read(Property.integer32s("LEAK", 1).consuming(), request -> new int[0]);
    model.read(
        Property.integer32("LID").params(Field.named("side", "left", "right")),
        request -> 10 + request.param(0));
    model.query(Property.integer32("LOAD"), device -> 1);
  }

  @Override
  public String name() {
    return "pipe";
  }

  @Override
  public Class<Tank> api() {
    return Tank.class;
  }

  @Override
  public void check(LinkSpec link) {}

  @Override
  public LinkDriver<Tank> create(LinkContext context) {
    return this;
  }

  @Override
  public Tank attach(DeviceSpec device) {
    return this;
  }

  @Override
  public void open() {}

  @Override
  public void close() {}
}
