package io.pult.links.mil.internal;

import io.pult.api.Numbers;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An Etherbone master over TCP, which delivers each cycle at most once. A cycle that gets no answer
 * may have run, so it is never sent again: it fails, and the connection is done for.
 */
final class Etherbone {
  private static final int PROBE_ID = 0x50554C54;
  private static final int FIRST_TAG = 0x8000;

  private final InetSocketAddress endpoint;
  private final Duration timeout;
  private volatile @Nullable Socket socket;
  private @Nullable DataInputStream in;
  private int tag;

  Etherbone(InetSocketAddress endpoint, Duration timeout) {
    this.endpoint = endpoint;
    this.timeout = timeout;
  }

  void open() throws IOException {
    Socket opened = new Socket();
    socket = opened;
    tag = FIRST_TAG;
    try {
      // The name is looked up at each opening, since an SCU may come back with another address.
      opened.connect(
          new InetSocketAddress(endpoint.getHostString(), endpoint.getPort()),
          (int) timeout.toMillis());
      opened.setTcpNoDelay(true);
      opened.setSoTimeout((int) timeout.toMillis());
      in = new DataInputStream(new BufferedInputStream(opened.getInputStream()));
      opened.getOutputStream().write(EtherboneCodec.probe(PROBE_ID));
      EtherboneCodec.readProbeResponse(in, PROBE_ID);
    } catch (IOException e) {
      throw broken(e);
    }
  }

  /** Runs operations as one bus cycle, which no other master interrupts. */
  int[] cycle(List<Access> operations) throws IOException {
    Socket open = socket;
    if (open == null || in == null) {
      throw new IOException(this + " is closed");
    }
    int mine = tag;
    tag = FIRST_TAG | ((tag + 2) & 0xFFFF);
    try {
      open.getOutputStream().write(EtherboneCodec.cycle(operations, mine));
      return EtherboneCodec.readAnswer(in, operations, mine);
    } catch (WishboneException e) {
      throw e;
    } catch (IOException e) {
      throw broken(e);
    }
  }

  /** Safe for any thread. */
  void close() {
    Socket open = socket;
    socket = null;
    if (open != null) {
      try {
        open.close();
      } catch (IOException ignored) {
        // The descriptor is gone either way, and every cycle has had its answer or its failure.
      }
    }
  }

  @Override
  public String toString() {
    return "the SCU at " + endpoint.getHostString() + ":" + endpoint.getPort();
  }

  private IOException broken(IOException cause) {
    close();
    String reason = ": " + cause.getMessage();
    if (cause instanceof SocketTimeoutException) {
      reason = " did not answer within " + Numbers.format(timeout);
    } else if (cause instanceof EOFException) {
      reason = " closed the connection";
    } else if (cause instanceof java.net.UnknownHostException) {
      reason = " has an unknown host name";
    }
    return new IOException(this + reason, cause);
  }
}
