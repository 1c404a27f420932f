package io.pult.soak.internal;

import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;

/** Makes {@link Line}s. */
public final class LineType implements LinkType<Line> {
  @Override
  public String name() {
    return "line";
  }

  @Override
  public Class<Line> api() {
    return Line.class;
  }

  @Override
  public void check(LinkSpec link) {}

  @Override
  public LinkDriver<Line> create(LinkContext context) {
    return new Line();
  }
}
