package io.pult.links.mil.internal;

import io.pult.api.Names;
import java.io.IOException;

/** The far bus refused an operation. The Etherbone stream itself is still in step. */
final class WishboneException extends IOException {
  private static final long serialVersionUID = 1;

  WishboneException(Access access) {
    super(
        String.format(
            "Wishbone error at the %s of address 0x%08X",
            Names.of(access.kind()), access.address()));
  }
}
