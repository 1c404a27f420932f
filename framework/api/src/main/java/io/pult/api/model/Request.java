package io.pult.api.model;

import io.pult.api.Owner;
import java.util.Optional;

/** A client's request, with the table of its device. Valid until the USR or EQM returns. */
public interface Request extends Table {
  /** A parameter, counted from 0. */
  int param(int index);

  /** Who asks; empty in an EQM that no client asked for. */
  Optional<Owner> client();

  /** Whether the client owns a part. */
  boolean owns(Resource resource, int index);

  /** Throws NOT_OWNER, naming the holder, unless the client owns a part. */
  void requireOwner(Resource resource, int index);

  /**
   * Gives a part to the client until it is released or the lease ends; NOT_OWNER if another has it.
   */
  void claim(Resource resource, int index);
}
