package io.pult.api.link;

import io.pult.api.config.DeviceSpec;
import java.io.IOException;
import java.util.Optional;

/**
 * One link. The runtime opens it, and after an {@link IOException} from any of its EQMs closes it,
 * reopens it with back-off and warm-starts its devices.
 */
public interface LinkDriver<L> {
  /** The link as one device's EQMs see it. Called once for each device, before the first open. */
  L attach(DeviceSpec device);

  /**
   * The simulated bus behind a {@code sim:} link, for models to plug their simulated hardware into.
   * It outlives close and open, and only the link's thread touches it.
   */
  default Optional<Object> simulation() {
    return Optional.empty();
  }

  /** Called on the link's thread. It must end in bounded time. */
  void open() throws IOException;

  /** Called on the link's thread before the last close, if the link is up: send what is owed. */
  default void finish() throws IOException {}

  /** Called on the link's thread, also after a failed open. It must end in bounded time. */
  void close();

  /** Called from another thread when an EQM hangs: make a blocked read or write fail. */
  default void abort() {}
}
