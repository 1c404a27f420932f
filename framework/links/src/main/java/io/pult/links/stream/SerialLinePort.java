package io.pult.links.stream;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;

/** A serial port. When its adapter goes, jSerialComm reads -1 and writes 0 but calls it open. */
record SerialLinePort(String name, SerialPort port, LineSettings.FlowControl flowControl)
    implements Port {
  @Override
  public int read(byte[] into) throws IOException {
    int count = port.readBytes(into, into.length);
    if (count < 0) {
      throw unplugged();
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    for (int sent = 0; sent < bytes.length; ) {
      int count = port.writeBytes(bytes, bytes.length - sent, sent);
      if (count <= 0) {
        throw unplugged();
      }
      sent += count;
    }
  }

  /** An adapter would hold bytes while CTS is low and send them late, so it gets none. */
  @Override
  public boolean isClearToSend() {
    return flowControl == LineSettings.FlowControl.NONE || port.getCTS();
  }

  @Override
  public void close() {
    SerialPorts.close(port);
  }

  private IOException unplugged() {
    return new IOException("serial port " + name + " is gone: was its adapter unplugged?");
  }
}
