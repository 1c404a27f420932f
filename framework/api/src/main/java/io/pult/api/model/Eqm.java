package io.pult.api.model;

import java.io.IOException;

/**
 * An equipment module: the only code that touches hardware. The EQMs of one link run on one thread
 * and never overlap. An {@link IOException} fails the whole link; for other exceptions see {@link
 * io.pult.api.PultException}.
 */
@FunctionalInterface
public interface Eqm<L> {
  void run(Device<L> device) throws IOException;

  /** An EQM that takes a value. */
  @FunctionalInterface
  interface Write<L, T> {
    void run(Device<L> device, T value) throws IOException;
  }

  /** An EQM that gives a value. */
  @FunctionalInterface
  interface Read<L, T> {
    T run(Device<L> device) throws IOException;
  }
}
