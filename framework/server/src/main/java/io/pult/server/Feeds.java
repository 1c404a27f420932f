package io.pult.server;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.TraceEntry;
import io.pult.api.Update;
import io.pult.proto.internal.Reports;
import io.pult.proto.internal.Values;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Session;
import io.pult.runtime.Subscription;
import io.pult.runtime.TraceStream;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The subscriptions and traces of a connection. Each is polled only when it has credit and the send
 * side has room, so what a slow client cannot take stays in the runtime: summed, or cut down to the
 * newest value.
 */
final class Feeds {
  /** Each trace may hold thousands of entries, so there are far fewer than subscriptions. */
  static final int MAX_TRACES = 8;

  private static final long MAX_CREDIT = 1L << 62;

  private final Shared shared;
  private final Session session;
  private final Sender sender;
  private final Mailbox mailbox;
  private final Map<Integer, Feed> feeds = new HashMap<>();

  /** Those that may have something and have credit, in the order of their turns. */
  private final Set<Feed> ready = new LinkedHashSet<>();

  private boolean stalled;
  private int traces;

  Feeds(Shared shared, Session session, Sender sender, Mailbox mailbox) {
    this.shared = shared;
    this.session = session;
    this.sender = sender;
    this.mailbox = mailbox;
  }

  boolean has(int id) {
    return !feeds.isEmpty() && feeds.containsKey(id);
  }

  /** Notes a stream whose request waits in the backlog, so that cancel and credit can find it. */
  void announce(int id) {
    feeds.put(id, new Feed(id));
  }

  void open(Wire.Request request) {
    Feed feed = Objects.requireNonNull(feeds.get(request.getId()));
    if (feed.cancelled) {
      end(feed);
      return;
    }
    try {
      boolean consuming =
          request.hasTrace()
              ? trace(feed, request.getTrace())
              : subscribe(feed, request.getSubscribe());
      sender.send(
          Wire.Reply.newBuilder()
              .setId(feed.id)
              .setOpened(Wire.Opened.newBuilder().setConsuming(consuming)));
      feed.run();
    } catch (PultException refusal) {
      feeds.remove(feed.id);
      sender.error(feed.id, refusal);
    }
  }

  void cancel(int id) {
    Feed feed = feeds.get(id);
    if (feed != null) {
      feed.cancelled = true;
      if (feed.isOpen()) {
        end(feed);
      }
    }
  }

  void credit(int id, long count) {
    Feed feed = feeds.get(id);
    if (feed != null) {
      feed.grant(count);
      feed.run();
    }
  }

  boolean isAnyReady() {
    return !ready.isEmpty();
  }

  /** Gives the stream whose turn it is one frame. */
  void sendNext() {
    if (ready.isEmpty()) {
      return;
    }
    stalled = false;
    Feed feed = ready.iterator().next();
    boolean sent = feed.send();
    if (!sent || feed.credit == 0) {
      ready.remove(feed);
    } else if (ready.size() > 1) {
      ready.remove(feed);
      ready.add(feed);
    }
  }

  /** The send side is full: what waits now would be old by the time that it could go. */
  void stall() {
    if (!stalled) {
      stalled = true;
      ready.forEach(Feed::pause);
    }
  }

  private boolean subscribe(Feed feed, Wire.Subscribe request) {
    Wire.Access access = request.getProperty();
    Handles handles = shared.handles();
    Subscription subscription =
        session.subscribe(
            handles.endpoint(handles.of(access)),
            Values.selector(access),
            Values.trigger(request),
            source -> mailbox.post(feed));
    feed.subscription = subscription;
    boolean consuming = subscription.info().consuming();
    boolean counted = request.hasCredit() && (consuming || !request.getCreditOnlyIfConsuming());
    feed.grant(counted ? Integer.toUnsignedLong(request.getCredit()) : MAX_CREDIT);
    return consuming;
  }

  private boolean trace(Feed feed, Wire.Trace request) {
    if (traces == MAX_TRACES) {
      throw ErrorCode.OVERLOADED.because(
          "this connection has " + MAX_TRACES + " traces, which is the limit");
    }
    feed.trace = session.trace(request.getLink(), source -> mailbox.post(feed));
    traces++;
    feed.grant(request.hasCredit() ? Integer.toUnsignedLong(request.getCredit()) : MAX_CREDIT);
    return false;
  }

  private void end(Feed feed) {
    if (feed.subscription != null) {
      feed.subscription.close();
    } else if (feed.trace != null) {
      feed.trace.close();
      traces--;
    }
    feeds.remove(feed.id);
    ready.remove(feed);
    sender.send(Wire.Reply.newBuilder().setId(feed.id).setDone(Wire.Done.getDefaultInstance()));
  }

  /** One stream. Running it says that it may have something to send. */
  private final class Feed implements Runnable {
    final int id;
    @Nullable Subscription subscription;
    @Nullable TraceStream trace;
    long credit;
    boolean cancelled;
    private boolean paused;

    Feed(int id) {
      this.id = id;
    }

    boolean isOpen() {
      return subscription != null || trace != null;
    }

    void grant(long count) {
      credit = Math.min(MAX_CREDIT, credit + count);
    }

    @Override
    public void run() {
      if (isOpen() && !cancelled) {
        if (credit > 0) {
          ready.add(this);
        }
        if (credit == 0 || stalled) {
          pause();
        }
      }
    }

    void pause() {
      if (!paused && subscription != null) {
        paused = true;
        subscription.pause();
      }
    }

    /** Sends one frame, unless there is none. */
    boolean send() {
      if (subscription != null) {
        Update update = subscription.poll();
        if (paused) {
          paused = false;
          subscription.resume();
        }
        if (update == null) {
          return false;
        }
        sender.update(id, shared.encodings().of(update.reading()), update);
      } else {
        TraceEntry entry = Objects.requireNonNull(trace).poll();
        if (entry == null) {
          return false;
        }
        sender.send(Wire.Reply.newBuilder().setId(id).setTrace(Reports.encode(entry)));
      }
      if (--credit == 0) {
        pause();
      }
      return true;
    }
  }
}
