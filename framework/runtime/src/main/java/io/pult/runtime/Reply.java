package io.pult.runtime;

import io.pult.api.PultException;
import io.pult.api.Reading;

/**
 * Takes the end of a request. Exactly one method is called, once: on the caller's thread if the
 * table alone serves the request, else on another. None may block.
 */
public interface Reply {
  /** A read has its value. */
  void value(Reading reading);

  /** A write or call is done; {@code superseded} if a newer write was carried out in its place. */
  void done(boolean superseded);

  void failed(PultException failure);
}
