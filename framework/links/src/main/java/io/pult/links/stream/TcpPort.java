package io.pult.links.stream;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.concurrent.Semaphore;
import jdk.net.ExtendedSocketOptions;

/** A TCP connection. */
record TcpPort(String name, Socket socket, Semaphore calls) implements Port {
  private static final int CONNECT_MILLIS = 3_000;
  private static final int PROBE_SECONDS = 5;
  private static final int PROBES = 3;

  /** One reads and one writes. */
  private static final int THREADS = 2;

  static TcpPort connect(StreamUrl.Tcp url) throws IOException {
    String name = url.host() + ":" + url.port();
    TcpPort port = new TcpPort(name, new Socket(), new Semaphore(THREADS));
    try {
      port.configure();
      port.socket.connect(new InetSocketAddress(url.host(), url.port()), CONNECT_MILLIS);
      return port;
    } catch (IOException e) {
      port.close();
      throw new IOException(
          "cannot connect to "
              + name
              + ": "
              + (e instanceof UnknownHostException ? "no such host" : e.getMessage()),
          e);
    }
  }

  private void configure() throws IOException {
    socket.setTcpNoDelay(true);
    // A pulled cable sends no FIN, and the system's own probes begin only after two hours.
    socket.setKeepAlive(true);
    if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
      socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, PROBE_SECONDS);
      socket.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, PROBES);
    }
    // Without this, the system would go on sending old commands after the link was given up.
    socket.setSoLinger(true, 0);
  }

  @Override
  public int read(byte[] into) throws IOException {
    calls.acquireUninterruptibly();
    try {
      int count = socket.getInputStream().read(into);
      if (count < 0) {
        throw new IOException(name + " closed the connection");
      }
      return count;
    } finally {
      calls.release();
    }
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    calls.acquireUninterruptibly();
    try {
      socket.getOutputStream().write(bytes);
    } finally {
      calls.release();
    }
  }

  @Override
  public boolean isClearToSend() {
    return true;
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException alreadyBroken) {
      // The descriptor is freed all the same, and nobody is left to tell.
    }
    // The system ends the connection only when the last thread has left its call. Until then a
    // device that serves one client at a time would turn the next connection away.
    calls.acquireUninterruptibly(THREADS);
    calls.release(THREADS);
  }
}
