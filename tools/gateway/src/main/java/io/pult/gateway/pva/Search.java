package io.pult.gateway.pva;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A client's question who has some names.
 *
 * @param replyTo where the answer goes, if the question came by UDP
 * @param names by the client's number for each; empty if it asks which servers there are
 */
record Search(int sequence, InetSocketAddress replyTo, Map<Integer, String> names) {
  private static final int REPLY_TO_SOURCE_PORT = 0x02;
  private static final int ADDRESS_BYTES = 16;

  /** Empty if the client speaks nothing but TLS. */
  static Optional<Search> decode(Wire.Message message, InetSocketAddress from)
      throws UnknownHostException {
    ByteBuffer in = message.payload();
    int sequence = in.getInt();
    int flags = in.get();
    byte[] address = new byte[ADDRESS_BYTES];
    in.position(in.position() + 3).get(address);
    InetAddress host = InetAddress.getByAddress(address);
    int port = Short.toUnsignedInt(in.getShort());
    // A search that another server has passed on names its origin.
    InetSocketAddress replyTo =
        !host.isAnyLocalAddress()
            ? new InetSocketAddress(host, port)
            : message.version() >= 3 && (flags & REPLY_TO_SOURCE_PORT) != 0
                ? from
                : new InetSocketAddress(from.getAddress(), port);
    boolean tcp = false;
    for (int protocols = Wire.size(in); protocols > 0; protocols--) {
      tcp |= Wire.text(in).equals("tcp");
    }
    Map<Integer, String> names = new LinkedHashMap<>();
    for (int count = Short.toUnsignedInt(in.getShort()); count > 0; count--) {
      names.put(in.getInt(), Wire.text(in));
    }
    return tcp || names.isEmpty()
        ? Optional.of(new Search(sequence, replyTo, names))
        : Optional.empty();
  }
}
