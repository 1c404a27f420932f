package io.pult.links.stream;

import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkContext;
import java.io.IOException;

/** Makes the stream of a link from its URL and options. */
public final class Streams {
  private Streams() {}

  /**
   * The stream of a {@code serial:} or {@code tcp:} link, not yet open. It reports a failure that
   * no read or write meets to {@link LinkContext#failed}. For a {@code sim:} link take {@link
   * SimulatedLine#stream}.
   */
  public static ByteStream create(LinkContext context, LineSettings defaults) {
    LinkSpec link = context.spec();
    StreamUrl url = StreamUrl.parse(link.url(), "NAME");
    if (url instanceof StreamUrl.Tcp tcp) {
      return new PortStream(() -> TcpPort.connect(tcp), context.clock(), context::failed);
    } else if (url instanceof StreamUrl.Serial serial) {
      return new PortStream(
          () -> openSerial(serial.path(), defaults, link.options()),
          context.clock(),
          context::failed);
    }
    throw new IllegalArgumentException(link.url() + " needs a simulated line");
  }

  private static Port openSerial(String path, LineSettings defaults, Options options)
      throws IOException {
    // A pseudo-terminal has no CTS, so there only flow control that was asked for applies.
    LineSettings usual =
        SerialPorts.isPseudoTerminal(path)
            ? defaults.with(LineSettings.FlowControl.NONE)
            : defaults;
    LineSettings settings = usual.overriddenBy(options);
    return new SerialLinePort(path, SerialPorts.open(path, settings), settings.flowControl());
  }
}
