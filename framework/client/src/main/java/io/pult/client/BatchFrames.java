package io.pult.client;

import io.pult.proto.internal.Wire;
import org.jspecify.annotations.Nullable;

/** Packs a batch into as few frames as the controller's limits allow. */
final class BatchFrames {
  /** More than the tag and length of a request in a batch, or of a batch in its frame. */
  private static final int ENVELOPE_BYTES = 8;

  private final Wire.Limits limits;
  private final Outbox outbox;
  private final Wire.Batch.Builder frame = Wire.Batch.newBuilder();
  private @Nullable Pending<?> first;
  private int bytes;

  BatchFrames(Wire.Limits limits, Outbox outbox) {
    this.limits = limits;
    this.outbox = outbox;
  }

  /** The size of a frame that holds just this request. */
  static int bytesAlone(Wire.Request part) {
    return part.getSerializedSize() + 2 * ENVELOPE_BYTES;
  }

  void add(Pending<?> request, Wire.Request part) {
    if (frame.getRequestsCount() >= limits.getBatch()
        || bytes + bytesAlone(part) > limits.getRequestBytes()) {
      finish();
    }
    if (first == null) {
      first = request;
    }
    frame.addRequests(part);
    bytes += part.getSerializedSize() + ENVELOPE_BYTES;
  }

  /** Queues the frame that is being filled. */
  void finish() {
    if (first != null) {
      outbox.add(Wire.Request.newBuilder().setBatch(frame).build(), first);
      frame.clear();
      first = null;
      bytes = 0;
    }
  }
}
