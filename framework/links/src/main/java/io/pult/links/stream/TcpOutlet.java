package io.pult.links.stream;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A loopback port that serves one client at a time, as a cable does, and turns others away. */
final class TcpOutlet implements Outlet {
  private final ServerSocketChannel server;
  private final Selector selector;
  private @Nullable SocketChannel client;

  TcpOutlet(int port) throws IOException {
    server = ServerSocketChannel.open();
    try {
      server.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
      selector = Selector.open();
    } catch (IOException e) {
      server.close();
      throw new IOException("cannot listen on 127.0.0.1:" + port + ": " + e.getMessage(), e);
    }
    server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
  }

  @Override
  public String url() {
    return "tcp://127.0.0.1:" + server.socket().getLocalPort();
  }

  @Override
  public int read(byte[] into, Duration wait) throws IOException {
    selector.select(Math.max(1, wait.toMillis()));
    selector.selectedKeys().clear();
    int count = readClient(into);
    // Only a client with nothing left to read is known to be still there.
    SocketChannel caller = count == 0 ? server.accept() : null;
    if (caller != null && client != null) {
      count = readClient(into);
    }
    if (caller != null && client != null) {
      caller.close();
    } else if (caller != null) {
      caller.setOption(StandardSocketOptions.TCP_NODELAY, true);
      caller.configureBlocking(false).register(selector, SelectionKey.OP_READ);
      client = caller;
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    try {
      if (client != null) {
        client.write(ByteBuffer.wrap(bytes));
      }
    } catch (IOException gone) {
      dropClient();
    }
  }

  @Override
  public void close() throws IOException {
    try (server;
        selector) {
      dropClient();
    }
  }

  private int readClient(byte[] into) throws IOException {
    int count;
    try {
      count = client == null ? 0 : client.read(ByteBuffer.wrap(into));
    } catch (IOException gone) {
      count = -1;
    }
    if (count < 0) {
      dropClient();
    }
    return Math.max(0, count);
  }

  private void dropClient() throws IOException {
    if (client != null) {
      client.close();
      client = null;
    }
  }
}
