package io.pult.server.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.runtime.Endpoint;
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
public final class Streams {
  /** Puts what the streams give into a protocol's messages. */
  public interface Sink {
    void update(int id, Update update);

    void entry(int id, TraceEntry entry);

    void ended(int id);
  }

  /** Each trace may hold thousands of entries, so there are far fewer than subscriptions. */
  public static final int MAX_TRACES = 8;

  /** As good as no limit. */
  public static final long MAX_CREDIT = 1L << 62;

  private final Session session;
  private final Sink sink;
  private final Mailbox mailbox;
  private final Map<Integer, Feed> feeds = new HashMap<>();

  /** Those that may have something and have credit, in the order of their turns. */
  private final Set<Feed> ready = new LinkedHashSet<>();

  private boolean stalled;
  private int traces;

  public Streams(Session session, Sink sink, Mailbox mailbox) {
    this.session = session;
    this.sink = sink;
    this.mailbox = mailbox;
  }

  public boolean has(int id) {
    return !feeds.isEmpty() && feeds.containsKey(id);
  }

  /** Notes a stream whose request waits in the backlog, so that cancel and credit can find it. */
  public void announce(int id) {
    feeds.put(id, new Feed(id));
  }

  /** Ends an announced stream that was cancelled while it waited, and says whether it was. */
  public boolean endIfCancelled(int id) {
    Feed feed = announced(id);
    if (feed.cancelled) {
      end(feed);
    }
    return feed.cancelled;
  }

  /** Opens an announced stream as a subscription. It sends once it has {@link #credit}. */
  public PropertyInfo subscribe(int id, Endpoint endpoint, Selector selector, Trigger trigger) {
    Feed feed = announced(id);
    feed.subscription =
        session.subscribe(endpoint, selector, trigger, source -> mailbox.post(feed));
    return feed.subscription.info();
  }

  /** Opens an announced stream as a trace. It sends once it has {@link #credit}. */
  public void trace(int id, String link) {
    if (traces == MAX_TRACES) {
      throw ErrorCode.OVERLOADED.because(
          "this connection has " + MAX_TRACES + " traces, which is the limit");
    }
    Feed feed = announced(id);
    feed.trace = session.trace(link, source -> mailbox.post(feed));
    traces++;
  }

  /** Drops an announced stream that could not be opened. */
  public void forget(int id) {
    feeds.remove(id);
  }

  public void cancel(int id) {
    Feed feed = feeds.get(id);
    if (feed != null) {
      feed.cancelled = true;
      if (feed.isOpen()) {
        end(feed);
      }
    }
  }

  public void credit(int id, long count) {
    Feed feed = feeds.get(id);
    if (feed != null) {
      feed.grant(count);
      feed.run();
    }
  }

  public boolean isAnyReady() {
    return !ready.isEmpty();
  }

  /** Gives the stream whose turn it is one frame. */
  public void sendNext() {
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
  public void stall() {
    if (!stalled) {
      stalled = true;
      ready.forEach(Feed::pause);
    }
  }

  private Feed announced(int id) {
    return Objects.requireNonNull(feeds.get(id));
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
    sink.ended(feed.id);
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
        sink.update(id, update);
      } else {
        TraceEntry entry = Objects.requireNonNull(trace).poll();
        if (entry == null) {
          return false;
        }
        sink.entry(id, entry);
      }
      if (--credit == 0) {
        pause();
      }
      return true;
    }
  }
}
