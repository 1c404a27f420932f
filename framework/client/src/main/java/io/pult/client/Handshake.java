package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.proto.internal.FrameReader;
import io.pult.proto.internal.FrameWriter;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import javax.net.ssl.SSLException;

/**
 * A socket on which hello has been said and answered.
 *
 * @param socket the one to close, since closing TLS would wait for a write that is stuck
 * @param stream the one to read and write: TLS over the other, or the other itself
 */
record Handshake(
    Socket socket,
    Socket stream,
    FrameReader<Wire.Reply> frames,
    Wire.Welcome welcome,
    long helloNanos) {
  /**
   * Connects a socket, which another thread may close to stop this, and closes it on failure.
   *
   * @throws NoConnectionException if no controller answers in time
   * @throws PultException if one refuses
   */
  static Handshake perform(Socket socket, Settings settings) {
    Address address = settings.address();
    InetSocketAddress resolved = new InetSocketAddress(address.host(), address.port());
    if (!resolved.isUnresolved()) {
      settings.credentials().requireSafe(resolved.getAddress());
    }
    String problem;
    Wire.Reply reply;
    try {
      // Made first, so that loading its classes in a fresh JVM does not count as the peer's time.
      FrameWriter hello = hello(settings);
      FrameReader<Wire.Reply> frames =
          new FrameReader<>(Wire.Reply.parser(), Protocol.MAX_REPLY_BYTES);
      long deadline = System.nanoTime() + Settings.orDefault(settings.timeoutNanos());
      socket.setTcpNoDelay(true);
      socket.connect(resolved, millisUntil(deadline));
      socket.setSoTimeout(millisUntil(deadline));
      Socket stream = settings.credentials().secure(socket, address);
      long helloNanos = System.nanoTime();
      stream.getOutputStream().write(hello.array(), 0, hello.size());
      while ((reply = frames.next()) == null) {
        if (System.nanoTime() - deadline > 0) {
          throw new SocketTimeoutException();
        }
        socket.setSoTimeout(millisUntil(deadline));
        frames.fill(stream.getInputStream());
      }
      if (reply.getWelcome().getVersion() == Protocol.VERSION
          && reply.getWelcome().getLeaseMicros() > 0) {
        return new Handshake(socket, stream, frames, reply.getWelcome(), helloNanos);
      }
      problem = "it does not speak version " + Protocol.VERSION + " of Pult's protocol";
    } catch (IOException | PultException e) {
      if (settings.credentials().isRejection(e)) {
        close(socket);
        throw ErrorCode.DENIED.because(address + " does not trust this client's certificate");
      }
      reply = Wire.Reply.getDefaultInstance();
      problem = cause(e, settings);
    }
    close(socket);
    if (reply.getError().getCode() == Wire.Error.Code.OFFLINE) {
      problem = reply.getError().getMessage();
    } else if (reply.hasError()) {
      throw Values.decode(reply.getError());
    }
    throw new NoConnectionException("no connection to " + address + ": " + problem, false);
  }

  static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // The descriptor is given back all the same, and the reason for closing is what users need.
    }
  }

  /** At least 1, since a socket takes 0 for no limit. */
  static int millisUntil(long deadline) {
    return (int) Math.max(1, (deadline - System.nanoTime() + 999_999) / 1_000_000);
  }

  private static FrameWriter hello(Settings settings) {
    FrameWriter out = new FrameWriter();
    out.add(
        Wire.Request.newBuilder()
            .setId(1)
            .setHello(
                Wire.Hello.newBuilder()
                    .setVersion(Protocol.VERSION)
                    .setClient(settings.name())
                    .setToken(settings.credentials().token()))
            .build());
    return out;
  }

  private static String cause(Exception e, Settings settings) {
    if (e instanceof SocketTimeoutException) {
      return "no answer within " + Settings.orDefault(settings.timeoutNanos()) / 1_000_000 + " ms";
    } else if (e instanceof UnknownHostException) {
      return "unknown host";
    } else if (e instanceof SSLException tls) {
      return Credentials.explain(tls);
    } else if (e instanceof PultException) {
      return "what answers there does not speak Pult's protocol";
    }
    return String.valueOf(e.getMessage());
  }
}
