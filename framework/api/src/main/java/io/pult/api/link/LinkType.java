package io.pult.api.link;

import io.pult.api.config.Addressing;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Option;
import java.util.List;

/**
 * A kind of link, found by {@link java.util.ServiceLoader}. A configured link has the type whose
 * {@link #api} its devices' models work with.
 *
 * @param <L> what an EQM gets from {@code device.link()}
 */
public interface LinkType<L> {
  /** A short lower-case name. Its simulator, if it has one, has the URL {@code sim:NAME}. */
  String name();

  Class<L> api();

  /** The keys that such a link takes beside {@code url}. */
  default List<Option<?>> options() {
    return List.of();
  }

  /** The addresses of a device whose model says nothing else. */
  default Addressing addressing() {
    return Addressing.NONE;
  }

  /**
   * Checks the URL, and whatever concerns several options or devices. It touches no hardware.
   *
   * @throws IllegalArgumentException with the cause and what is allowed
   */
  void check(LinkSpec link);

  /** Makes the driver of one link, without opening it. */
  LinkDriver<L> create(LinkContext context);
}
