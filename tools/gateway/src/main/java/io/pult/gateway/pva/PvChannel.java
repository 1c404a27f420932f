package io.pult.gateway.pva;

import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.api.Value;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.epics.pva.common.PVAHeader;
import org.epics.pva.data.PVABitSet;
import org.epics.pva.data.PVAData;
import org.epics.pva.data.PVAStatus;
import org.epics.pva.data.PVAStructure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's channel to a PV, with its requests. Each begins with INIT, which is told the type.
 */
final class PvChannel {
  private static final Logger LOG = LoggerFactory.getLogger(PvChannel.class);
  private static final int MAX_MONITORS = 64;
  private static final Wire.Writer NOTHING = out -> {};

  final int clientId;
  final int serverId;

  private final Connection connection;
  private final Pv pv;
  private final Map<Integer, Monitor> monitors = new HashMap<>();

  PvChannel(Connection connection, Pv pv, int clientId, int serverId) {
    this.connection = connection;
    this.pv = pv;
    this.clientId = clientId;
    this.serverId = serverId;
  }

  /** Serves one request. The fields that it selects are passed over: all clients take the whole. */
  void serve(byte command, int request, byte action, ByteBuffer in) {
    try {
      if (command != PVAHeader.CMD_GET
          && command != PVAHeader.CMD_PUT
          && command != PVAHeader.CMD_MONITOR) {
        throw ErrorCode.WRONG_CLASS.because(
            "the gateway serves get, put and monitor; a call is made by putting 1");
      }
      PVAStructure blank = pv.blank();
      if (has(action, PVAHeader.CMD_SUB_INIT)) {
        if (command == PVAHeader.CMD_MONITOR) {
          prepareMonitor(request, action, in);
        }
        connection.reply(
            command,
            request,
            PVAHeader.CMD_SUB_INIT,
            PVAStatus.StatusOK,
            out -> blank.encodeType(out, new BitSet()));
      } else if (command == PVAHeader.CMD_MONITOR) {
        steerMonitor(request, action, in);
      } else if (command == PVAHeader.CMD_GET || has(action, PVAHeader.CMD_SUB_GET)) {
        get(command, request, action);
      } else {
        put(request, action, pv.type.decodePut(in));
      }
    } catch (PultException e) {
      connection.refuse(command, request, action, e);
    }
  }

  /** The type of the PV, or of one of its fields. */
  PVAData type(String path) {
    PVAStructure blank = pv.blank();
    try {
      return path.isEmpty() ? blank : blank.<PVAData>locate(path);
    } catch (Exception e) {
      throw new PultException(
          ErrorCode.NO_PROPERTY, pv.binding.name() + " has no field " + Names.quote(path), e);
    }
  }

  void endRequest(int request) {
    Monitor monitor = monitors.remove(request);
    if (monitor != null) {
      monitor.stop();
    }
  }

  /** Ends the channel and tells the client, which searches again unless it has asked for this. */
  void destroy() {
    List.copyOf(monitors.keySet()).forEach(this::endRequest);
    pv.detach(this);
    connection.destroyed(this);
  }

  private void get(byte command, int request, byte action) {
    connection.await(
        pv.get(),
        sample -> {
          PVAStructure structure = pv.type.structure(sample);
          connection.reply(
              command,
              request,
              action,
              PVAStatus.StatusOK,
              out -> {
                PVABitSet.encodeBitSet(Wire.bits(0), out);
                structure.encode(out);
              });
        },
        failure -> connection.refuse(command, request, action, failure));
  }

  private void put(int request, byte action, Value value) {
    CompletableFuture<PVAStatus> outcome = pv.put(value);
    // The controller sees only the gateway.
    LOG.info(
        "{} puts {} to {}",
        connection,
        value.count() == 1 ? Names.quote(value.toString()) : value.count() + " values",
        pv.binding.name());
    connection.await(
        outcome,
        status -> connection.reply(PVAHeader.CMD_PUT, request, action, status, NOTHING),
        failure -> connection.refuse(PVAHeader.CMD_PUT, request, action, failure));
  }

  private void prepareMonitor(int request, byte action, ByteBuffer in) {
    endRequest(request);
    if (monitors.size() >= MAX_MONITORS) {
      throw ErrorCode.OVERLOADED.because("a channel may have " + MAX_MONITORS + " monitors");
    }
    // The room follows the selection of fields, and ends the message.
    OptionalInt room =
        has(action, PVAHeader.CMD_SUB_PIPELINE)
            ? OptionalInt.of(in.getInt(in.limit() - Integer.BYTES))
            : OptionalInt.empty();
    monitors.put(request, new Monitor(connection, pv, request, room));
  }

  private void steerMonitor(int request, byte action, ByteBuffer in) {
    Monitor monitor = monitors.get(request);
    if (monitor == null) {
      return;
    }
    if (has(action, PVAHeader.CMD_SUB_PIPELINE)) {
      monitor.acknowledge(in.getInt());
    }
    if (has(action, PVAHeader.CMD_SUB_START)) {
      monitor.start();
    } else if (has(action, PVAHeader.CMD_SUB_STOP)) {
      monitor.stop();
    }
    if (has(action, PVAHeader.CMD_SUB_DESTROY)) {
      endRequest(request);
    }
  }

  private static boolean has(byte action, byte bits) {
    return (action & bits) == bits;
  }
}
