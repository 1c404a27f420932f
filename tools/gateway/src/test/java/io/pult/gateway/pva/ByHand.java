package io.pult.gateway.pva;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** A client that writes its bytes as the pvAccess specification has them, big-endian. */
final class ByHand implements AutoCloseable {
  private final Socket socket;
  private final DataInputStream in;

  ByHand(PvaGateway gateway) throws IOException {
    socket = new Socket(gateway.address().getAddress(), gateway.address().getPort());
    socket.setSoTimeout((int) Hall.PATIENCE.toMillis());
    in = new DataInputStream(socket.getInputStream());
    assertThat(HexFormat.of().formatHex(in.readNBytes(8))).isEqualTo("ca03410200000000");
    assertThat(receive()).startsWith("01");
    send(0, "01", "00004000 7fff 0000 09 616e6f6e796d6f7573 ff");
    assertThat(receive()).isEqualTo("09 ff");
  }

  /** Makes a channel with the client's number 7, and returns the server's. */
  String open(String name) throws IOException {
    send(
        0,
        "07",
        "0001 00000007"
            + "%02x".formatted(name.length())
            + HexFormat.of().formatHex(name.getBytes(StandardCharsets.UTF_8)));
    String reply = receive();
    assertThat(reply).matches("07 07000000.{8}ff");
    return "%08x"
        .formatted(Integer.reverseBytes(Integer.parseUnsignedInt(reply.substring(11, 19), 16)));
  }

  void send(int flags, String command, String payload) throws IOException {
    String hex = payload.replace(" ", "");
    raw("ca02%02x%s%08x%s".formatted(0x80 | flags, command, hex.length() / 2, hex));
  }

  void raw(String hex) throws IOException {
    socket.getOutputStream().write(HexFormat.of().parseHex(hex));
  }

  /** The next message as its command, a space and its payload, in hex. */
  String receive() throws IOException {
    int command = in.readInt() & 0xFF;
    return "%02x ".formatted(command)
        + HexFormat.of().formatHex(in.readNBytes(Integer.reverseBytes(in.readInt())));
  }

  boolean isClosedByPeer() throws IOException {
    return in.read() < 0;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
