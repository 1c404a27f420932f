package io.pult.bench.internal;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Bare numbers on blocking sockets, with a thread for each connection. A slow subscriber holds the
 * publisher up.
 */
final class RawSocket extends Floor {
  RawSocket(InetSocketAddress address) throws IOException {
    super(address);
  }

  static void serve(InetSocketAddress address) throws IOException {
    ServerSocket port = new ServerSocket(address.getPort(), 0, address.getAddress());
    List<DataOutputStream> watchers = new CopyOnWriteArrayList<>();
    Publisher publisher =
        new Publisher(
            0,
            number ->
                Worker.run(
                    () -> {
                      for (DataOutputStream watcher : watchers) {
                        watcher.writeDouble(number);
                        if (number < 0) {
                          watcher.flush();
                        }
                      }
                    }));
    Worker.daemon(
        () -> {
          while (true) {
            Pipe pipe = new Pipe(port.accept());
            Worker.daemon(() -> converse(pipe, watchers, publisher));
          }
        });
  }

  @Override
  void send(DataOutputStream out, Op op, double value) throws IOException {
    out.writeByte(op.name().charAt(0));
    out.writeDouble(value);
  }

  @Override
  double receive(DataInputStream in) throws IOException {
    return in.readDouble();
  }

  private static void converse(Pipe pipe, List<DataOutputStream> watchers, Publisher publisher)
      throws IOException {
    double level = 0;
    for (int op = pipe.in.read(); op >= 0; op = pipe.in.read()) {
      double value = pipe.in.readDouble();
      switch (op) {
        case 'W' -> level = value;
        case 'P' -> publisher.start((int) value);
        case 'S' -> watchers.add(pipe.out);
        default -> {}
      }
      pipe.out.writeDouble(level);
    }
  }
}
