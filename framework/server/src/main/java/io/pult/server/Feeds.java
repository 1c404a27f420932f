package io.pult.server;

import io.pult.api.Action;
import io.pult.api.PultException;
import io.pult.api.TraceEntry;
import io.pult.api.Update;
import io.pult.proto.internal.Reports;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Catalog;
import io.pult.server.internal.Streams;

/** A connection's {@link Streams} in the frames of the binary protocol. */
final class Feeds implements Streams.Sink {
  private final Shared shared;
  private final Catalog catalog;
  private final Sender sender;

  Feeds(Shared shared, Catalog catalog, Sender sender) {
    this.catalog = catalog;
    this.shared = shared;
    this.sender = sender;
  }

  void open(Streams streams, Wire.Request request) {
    int id = request.getId();
    if (streams.endIfCancelled(id)) {
      return;
    }
    try {
      boolean consuming = false;
      long credit = Streams.MAX_CREDIT;
      if (request.hasTrace()) {
        Wire.Trace trace = request.getTrace();
        streams.trace(id, trace.getLink());
        credit = trace.hasCredit() ? Integer.toUnsignedLong(trace.getCredit()) : credit;
      } else {
        Wire.Subscribe subscribe = request.getSubscribe();
        Wire.Access access = subscribe.getProperty();
        Handles handles = shared.handles();
        consuming =
            streams
                .subscribe(
                    id,
                    handles.endpoint(handles.of(access, catalog, Action.READ)),
                    Values.selector(access),
                    Values.trigger(subscribe))
                .consuming();
        if (subscribe.hasCredit() && (consuming || !subscribe.getCreditOnlyIfConsuming())) {
          credit = Integer.toUnsignedLong(subscribe.getCredit());
        }
      }
      sender.send(
          Wire.Reply.newBuilder()
              .setId(id)
              .setOpened(Wire.Opened.newBuilder().setConsuming(consuming)));
      streams.credit(id, credit);
    } catch (PultException refusal) {
      streams.forget(id);
      sender.error(id, refusal);
    }
  }

  @Override
  public void update(int id, Update update) {
    sender.update(id, shared.encodings().of(update.reading()), update);
  }

  @Override
  public void entry(int id, TraceEntry entry) {
    sender.send(Wire.Reply.newBuilder().setId(id).setTrace(Reports.encode(entry)));
  }

  @Override
  public void ended(int id) {
    sender.send(Wire.Reply.newBuilder().setId(id).setDone(Wire.Done.getDefaultInstance()));
  }
}
