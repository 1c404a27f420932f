package io.pult.gateway.pva;

import io.pult.api.DeviceDescription;
import io.pult.api.ErrorCode;
import io.pult.client.PultClient;
import java.util.concurrent.CompletableFuture;

/** A device as its controller has described it. Safe for any thread. */
final class Source {
  final PultClient client;
  final DeviceDescription description;

  private long describedAt;
  private CompletableFuture<?> checked = CompletableFuture.completedFuture(true);
  private volatile boolean outdated;

  /** Waits for the controller. */
  Source(PultClient client, String device) {
    this.client = client;
    describedAt = client.reconnects();
    description = client.describe(device);
  }

  /** Whether the device has changed or moved, so that clients must connect anew. */
  boolean isOutdated() {
    return outdated;
  }

  void outdate() {
    outdated = true;
  }

  /**
   * Succeeds if the description still holds. A controller may come back with other types, units or
   * limits, and its values must not pass under the old ones.
   */
  synchronized CompletableFuture<?> verified() {
    long reconnects = client.reconnects();
    if (reconnects != describedAt || checked.isCompletedExceptionally()) {
      describedAt = reconnects;
      checked = client.describeAsync(description.device().name()).thenAccept(this::compare);
    }
    return checked;
  }

  private void compare(DeviceDescription now) {
    if (!now.properties().equals(description.properties())) {
      outdate();
      throw ErrorCode.WRONG_STATE.because(
          now.device().name() + " has come back with other properties; its PVs connect anew");
    }
  }
}
