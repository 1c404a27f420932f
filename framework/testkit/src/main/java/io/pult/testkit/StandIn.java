package io.pult.testkit;

import io.pult.api.link.LinkContext;
import java.util.Optional;

/** What takes the place of a link's lowest transport. */
interface StandIn {
  /** The transport, if this can stand in for one of that type. */
  Optional<?> transport(Class<?> type, LinkContext context);
}
