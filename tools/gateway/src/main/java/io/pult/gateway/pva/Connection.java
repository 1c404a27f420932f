package io.pult.gateway.pva;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.epics.pva.common.AccessRightsChange;
import org.epics.pva.common.PVAHeader;
import org.epics.pva.data.PVAData;
import org.epics.pva.data.PVAStatus;
import org.epics.pva.data.PVAStringArray;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One EPICS client's TCP connection. It lives on the loop. */
final class Connection extends SimpleChannelInboundHandler<Wire.Message> {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  /** With this many requests at the controller, no more are read. */
  private static final int MAX_IN_FLIGHT = 256;

  private static final int MAX_CHANNELS = 65_536;
  private static final int MAX_UNSENT = 64 << 20;
  private static final int GREETING_SECONDS = 30;
  private static final int RECEIVE_BUFFER = 16 << 10;

  private static final byte CONTROL_ECHO_REQUEST = 3;
  private static final byte CONTROL_ECHO_RESPONSE = 4;
  private static final byte CMD_PUT_GET = 0x0C;
  private static final byte CMD_ARRAY = 0x0E;
  private static final byte CMD_PROCESS = 0x10;

  /** The protocol's revision that brought access rights. */
  private static final int WITH_RIGHTS = 3;

  private final Channel socket;
  private final Catalogue catalogue;
  private final Searches searches;
  private final Threads threads;
  private final InetSocketAddress peer;
  private final Map<Integer, PvChannel> channels = new HashMap<>();
  private final Set<Monitor> heldUp = new LinkedHashSet<>();
  private boolean greeted;
  private int lastChannel;
  private int inFlight;

  Connection(Channel socket, Catalogue catalogue, Searches searches, Threads threads) {
    this.socket = socket;
    this.catalogue = catalogue;
    this.searches = searches;
    this.threads = threads;
    peer = (InetSocketAddress) socket.remoteAddress();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    send(Wire.control(PVAHeader.CTRL_SET_BYTE_ORDER));
    send(
        Wire.message(
            PVAHeader.CMD_CONNECTION_VALIDATION,
            out -> {
              out.putInt(RECEIVE_BUFFER).putShort(Short.MAX_VALUE);
              new PVAStringArray("", "anonymous", "ca").encode(out);
            }));
    var unused =
        threads
            .loop()
            .schedule(
                () -> {
                  if (!greeted && socket.isActive()) {
                    drop("it has not answered the greeting in " + GREETING_SECONDS + " s");
                  }
                },
                GREETING_SECONDS,
                TimeUnit.SECONDS);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    List.copyOf(channels.values()).forEach(PvChannel::destroy);
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    pace();
    // Later, because this may be called from within a write.
    threads
        .loop()
        .execute(
            () -> {
              while (socket.isWritable() && !heldUp.isEmpty()) {
                Monitor next = heldUp.iterator().next();
                heldUp.remove(next);
                next.flush();
              }
            });
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (failure instanceof IOException) {
      var unused = socket.close();
    } else {
      drop(
          failure instanceof java.nio.BufferUnderflowException
              ? "its message is cut short"
              : Objects.requireNonNullElse(failure.getCause(), failure).toString());
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Wire.Message message)
      throws UnknownHostException {
    ByteBuffer in = message.payload();
    if (!socket.isActive()) {
      return;
    } else if (message.isControl()) {
      if (message.command() == CONTROL_ECHO_REQUEST) {
        send(Wire.control(CONTROL_ECHO_RESPONSE));
      }
      return;
    }
    switch (message.command()) {
      case PVAHeader.CMD_CONNECTION_VALIDATION -> {
        // The user's name that may follow is a mere claim, so nothing depends on it.
        greeted = true;
        send(Wire.message(PVAHeader.CMD_CONNECTION_VALIDATED, PVAStatus.StatusOK::encode));
      }
      case PVAHeader.CMD_ECHO ->
          send(Wire.message(PVAHeader.CMD_ECHO, out -> out.put(in.duplicate())));
      case PVAHeader.CMD_SEARCH ->
          Search.decode(message, peer).ifPresent(search -> searches.answer(search, this::send));
      case PVAHeader.CMD_CREATE_CHANNEL -> {
        for (int count = Short.toUnsignedInt(in.getShort()); count > 0; count--) {
          create(in.getInt(), Wire.text(in), message.version());
        }
      }
      case PVAHeader.CMD_DESTROY_CHANNEL -> channel(in).ifPresent(PvChannel::destroy);
      case PVAHeader.CMD_DESTROY_REQUEST ->
          channel(in).ifPresent(channel -> channel.endRequest(in.getInt()));
      case PVAHeader.CMD_GET_TYPE -> describe(channel(in), in.getInt(), Wire.text(in));
      case PVAHeader.CMD_GET,
          PVAHeader.CMD_PUT,
          PVAHeader.CMD_MONITOR,
          PVAHeader.CMD_RPC,
          CMD_PUT_GET,
          CMD_ARRAY,
          CMD_PROCESS -> {
        Optional<PvChannel> channel = channel(in);
        int request = in.getInt();
        byte action = in.get();
        if (channel.isPresent()) {
          channel.get().serve(message.command(), request, action, in);
        } else if (message.command() != PVAHeader.CMD_MONITOR
            || (action & PVAHeader.CMD_SUB_INIT) != 0) {
          refuse(message.command(), request, action, noChannel());
        }
      }
      default -> LOG.debug("{} sent the command {}, which is passed over", this, message.command());
    }
  }

  void send(ByteBuf message) {
    var unused = socket.writeAndFlush(message);
    if (socket.isActive() && socket.bytesBeforeWritable() > MAX_UNSENT) {
      drop("it does not read its answers");
    }
  }

  void reply(byte command, int request, byte action, PVAStatus status, Wire.Writer data) {
    send(
        Wire.message(
            command,
            out -> {
              status.encode(out.putInt(request).put(action));
              data.write(out);
            }));
  }

  void refuse(byte command, int request, byte action, Throwable failure) {
    reply(
        command,
        request,
        (action & PVAHeader.CMD_SUB_INIT) != 0 ? PVAHeader.CMD_SUB_INIT : action,
        Wire.error(failure),
        out -> {});
  }

  /** Goes on when the controller has answered. Meanwhile other requests are served. */
  <T> void await(CompletableFuture<T> answer, Consumer<T> done, Consumer<Throwable> failed) {
    countInFlight(1);
    threads.then(
        answer,
        result -> {
          countInFlight(-1);
          done.accept(result);
        },
        failure -> {
          countInFlight(-1);
          failed.accept(failure);
        });
  }

  /** Whether a monitor may send now. If not, it is flushed when the client has caught up. */
  boolean admit(Monitor monitor) {
    if (!socket.isWritable()) {
      heldUp.add(monitor);
    }
    return socket.isWritable();
  }

  void withdraw(Monitor monitor) {
    heldUp.remove(monitor);
  }

  void destroyed(PvChannel channel) {
    channels.remove(channel.serverId);
    send(
        Wire.message(
            PVAHeader.CMD_DESTROY_CHANNEL,
            out -> out.putInt(channel.serverId).putInt(channel.clientId)));
  }

  @Override
  public String toString() {
    return "the EPICS client " + peer.getAddress().getHostAddress() + ":" + peer.getPort();
  }

  private void create(int clientId, String name, int version) {
    Consumer<Throwable> refused =
        failure -> {
          countInFlight(-1);
          send(
              Wire.message(
                  PVAHeader.CMD_CREATE_CHANNEL,
                  out -> Wire.error(failure).encode(out.putInt(clientId).putInt(-1))));
        };
    countInFlight(1);
    if (channels.size() + inFlight > MAX_CHANNELS) {
      refused.accept(
          ErrorCode.OVERLOADED.because("a connection may have " + MAX_CHANNELS + " channels"));
      return;
    }
    catalogue.open(
        name,
        pv -> {
          countInFlight(-1);
          PvChannel channel = new PvChannel(this, pv, clientId, ++lastChannel);
          channels.put(channel.serverId, channel);
          pv.attach(channel);
          if (version >= WITH_RIGHTS) {
            send(Wire.encode(out -> AccessRightsChange.encode(out, clientId, pv.isWritable())));
          }
          send(
              Wire.message(
                  PVAHeader.CMD_CREATE_CHANNEL,
                  out -> PVAStatus.StatusOK.encode(out.putInt(clientId).putInt(channel.serverId))));
          if (!socket.isActive()) {
            channel.destroy();
          }
        },
        refused);
  }

  private void describe(Optional<PvChannel> channel, int request, String path) {
    try {
      PVAData type = channel.orElseThrow(Connection::noChannel).type(path);
      send(
          Wire.message(
              PVAHeader.CMD_GET_TYPE,
              out -> {
                PVAStatus.StatusOK.encode(out.putInt(request));
                type.encodeType(out, new BitSet());
              }));
    } catch (PultException e) {
      send(Wire.message(PVAHeader.CMD_GET_TYPE, out -> Wire.error(e).encode(out.putInt(request))));
    }
  }

  private Optional<PvChannel> channel(ByteBuffer in) {
    return Optional.ofNullable(channels.get(in.getInt()));
  }

  private static PultException noChannel() {
    return ErrorCode.WRONG_STATE.because("the channel has been closed");
  }

  private void countInFlight(int change) {
    inFlight += change;
    pace();
  }

  private void pace() {
    socket.config().setAutoRead(socket.isWritable() && inFlight < MAX_IN_FLIGHT);
  }

  private void drop(String why) {
    LOG.warn("{} is disconnected: {}", this, why);
    var unused = socket.close();
  }
}
