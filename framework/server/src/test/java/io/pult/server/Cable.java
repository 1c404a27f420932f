package io.pult.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A relay on loopback between clients and a server, which a test can cut. */
final class Cable implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();

  /** What the clients send waits for this. */
  volatile CompletableFuture<Void> passage = CompletableFuture.completedFuture(null);

  Cable(InetSocketAddress server) throws IOException {
    spawn(
        () -> {
          while (true) {
            Socket near = listener.accept();
            Socket far = new Socket(server.getAddress(), server.getPort());
            sockets.addAll(List.of(near, far));
            spawn(() -> relay(near, far, true));
            spawn(() -> relay(far, near, false));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Ends the present connections; new ones get through. */
  void cut() throws IOException {
    for (Socket socket : List.copyOf(sockets)) {
      sockets.remove(socket);
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }

  private void relay(Socket from, Socket to, boolean gated) throws IOException {
    to.setTcpNoDelay(true);
    byte[] bytes = new byte[8192];
    try (from;
        to) {
      for (int count = from.getInputStream().read(bytes);
          count > 0;
          count = from.getInputStream().read(bytes)) {
        if (gated) {
          passage.join();
        }
        to.getOutputStream().write(bytes, 0, count);
      }
    }
  }

  private static void spawn(Closeable work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.close();
              } catch (IOException e) {
                // A cut ends each thread so.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
