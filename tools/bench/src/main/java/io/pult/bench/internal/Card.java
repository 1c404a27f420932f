package io.pult.bench.internal;

import io.pult.api.config.DeviceSpec;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import java.net.InetAddress;
import java.net.Socket;

/** The benchmark's hardware: an output register and an interrupt line, which take no time. */
public final class Card implements LinkDriver<Card> {
  static final String LINE = "edge";

  private final LinkContext context;
  volatile double output;

  /** When the latest interrupt was raised. On Linux all processes share this clock. */
  volatile long raisedNanos;

  Card(LinkContext context) {
    this.context = context;
  }

  /** Raises an interrupt for each byte from a port on loopback, as the reader of a driver does. */
  void listen(String device, int port) {
    Worker.daemon(
        () -> {
          try (Socket line = new Socket(InetAddress.getLoopbackAddress(), port)) {
            while (line.getInputStream().read() >= 0) {
              raisedNanos = System.nanoTime();
              context.interrupt(device, LINE);
            }
          }
        });
  }

  @Override
  public Card attach(DeviceSpec device) {
    return this;
  }

  @Override
  public void open() {}

  @Override
  public void close() {}
}
