package io.pult.testkit;

import io.pult.api.link.LinkContext;

/** What takes the place of a link's lowest transport. */
interface StandIn {
  Object transport(LinkContext context);

  default boolean urgentWaiting(LinkContext context) {
    return context.urgentWaiting();
  }
}
