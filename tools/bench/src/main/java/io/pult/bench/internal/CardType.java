package io.pult.bench.internal;

import io.pult.api.config.LinkSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;

/** Makes {@link Card}s. */
public final class CardType implements LinkType<Card> {
  @Override
  public String name() {
    return "card";
  }

  @Override
  public Class<Card> api() {
    return Card.class;
  }

  @Override
  public void check(LinkSpec link) {}

  @Override
  public LinkDriver<Card> create(LinkContext context) {
    return new Card(context);
  }
}
