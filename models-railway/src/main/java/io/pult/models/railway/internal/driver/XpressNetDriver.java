package io.pult.models.railway.internal.driver;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.links.stream.ByteStream;
import java.io.IOException;
import java.util.Optional;

/** One XpressNet link, for the runtime. */
public final class XpressNetDriver implements LinkDriver<Railway> {
  private final ByteStream stream;
  private final Optional<Object> simulation;
  private final Railway railway;

  public XpressNetDriver(LinkContext context, ByteStream stream, Optional<Object> simulation) {
    this.stream = stream;
    this.simulation = simulation;
    railway = new Railway(stream, context);
  }

  @Override
  public Railway attach(DeviceSpec device) {
    return railway;
  }

  @Override
  public Optional<Object> simulation() {
    return simulation;
  }

  @Override
  public void open() throws IOException {
    stream.open();
    railway.opened();
  }

  @Override
  public void finish() throws IOException {
    railway.debts.finish();
  }

  @Override
  public void close() {
    stream.close();
  }

  @Override
  public void abort() {
    stream.abort();
  }
}
