package io.pult.gateway.pva;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.OptionalInt;
import org.epics.pva.common.PVAHeader;
import org.epics.pva.data.PVABitSet;
import org.epics.pva.data.PVAData;
import org.epics.pva.data.PVAStructure;
import org.jspecify.annotations.Nullable;

/** One client's monitor. A client that is behind gets the newest value, marked as an overrun. */
final class Monitor {
  private static final long UNLIMITED = Long.MAX_VALUE;

  private final Connection connection;
  private final Pv pv;
  private final int request;
  private long credit;
  private boolean whole = true;
  private boolean overrun;
  private @Nullable PVAStructure pending;

  /** A client that uses the pipeline says how many updates it has room for. */
  Monitor(Connection connection, Pv pv, int request, OptionalInt room) {
    this.connection = connection;
    this.pv = pv;
    this.request = request;
    credit = room.isPresent() ? Integer.toUnsignedLong(room.getAsInt()) : UNLIMITED;
  }

  void start() {
    whole = true;
    pv.feed.add(this);
  }

  void stop() {
    pv.feed.remove(this);
    connection.withdraw(this);
    pending = null;
  }

  void acknowledge(int updates) {
    credit = Math.max(credit, credit + Integer.toUnsignedLong(updates));
    flush();
  }

  void offer(PVAStructure structure, boolean skipped) {
    overrun |= skipped || pending != null;
    pending = structure;
    flush();
  }

  void flush() {
    PVAStructure structure = pending;
    if (structure == null || credit == 0 || !connection.admit(this)) {
      return;
    }
    ByteBuf message = Wire.message(PVAHeader.CMD_MONITOR, out -> encode(structure, out));
    pending = null;
    whole = false;
    overrun = false;
    credit--;
    connection.send(message);
  }

  private void encode(PVAStructure structure, ByteBuffer out) throws Exception {
    out.putInt(request).put((byte) 0);
    int value = pv.type.valueBit();
    BitSet changed =
        whole
            ? Wire.bits(0)
            : Wire.bits(
                value,
                structure.getIndex(structure.get("alarm")),
                structure.getIndex(structure.get("timeStamp")));
    PVABitSet.encodeBitSet(changed, out);
    for (int bit : changed.stream().toArray()) {
      structure.<PVAData>get(bit).encode(out);
    }
    PVABitSet.encodeBitSet(overrun ? Wire.bits(value) : Wire.bits(), out);
  }
}
