package io.pult.bench.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CountDownLatch;
import java.util.function.DoubleConsumer;

/**
 * The least that a client can be: a blocking socket on one thread, with replies in order and no
 * deadlines.
 */
abstract class Floor implements Client {
  /** What a request asks. */
  enum Op {
    READ,
    WRITE,
    PUBLISH,
    SUBSCRIBE
  }

  /** A socket's buffered streams. What is written goes out when a read would wait. */
  static final class Pipe {
    final DataOutputStream out;
    final DataInputStream in;

    Pipe(Socket socket) throws IOException {
      socket.setTcpNoDelay(true);
      out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), BUFFER_BYTES));
      in =
          new DataInputStream(
              new BufferedInputStream(
                  new java.io.FilterInputStream(socket.getInputStream()) {
                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                      out.flush();
                      return super.read(bytes, offset, length);
                    }
                  },
                  BUFFER_BYTES));
    }
  }

  private static final int BUFFER_BYTES = 64 * 1024;
  private final Pipe pipe;
  private final Queue<DoubleConsumer> waiting = new ArrayDeque<>();

  Floor(InetSocketAddress address) throws IOException {
    pipe = new Pipe(new Socket(address.getAddress(), address.getPort()));
  }

  abstract void send(DataOutputStream out, Op op, double value) throws IOException;

  abstract double receive(DataInputStream in) throws IOException;

  @Override
  public void read(DoubleConsumer then) throws IOException {
    send(pipe.out, Op.READ, 0);
    waiting.add(then);
  }

  @Override
  public void await(CountDownLatch replies) throws IOException {
    while (replies.getCount() > 0) {
      waiting.remove().accept(receive(pipe.in));
    }
  }

  @Override
  public void write(double value) throws IOException {
    ask(Op.WRITE, value);
  }

  @Override
  public void publish(int millis) throws IOException {
    ask(Op.PUBLISH, millis);
  }

  @Override
  public void subscribe(Tally tally) throws IOException {
    send(pipe.out, Op.SUBSCRIBE, 0);
    Worker.daemon(
        () -> {
          while (true) {
            tally.update(receive(pipe.in), Tally.NOT_TOLD);
          }
        });
  }

  private void ask(Op op, double value) throws IOException {
    send(pipe.out, op, value);
    receive(pipe.in);
  }
}
