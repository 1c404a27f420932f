package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** What has gone wrong on the link, until the station's device has shown it. */
public final class Health {
  /** The code for an interface that does not answer. The others are the interface's own. */
  static final int NO_ANSWER = 4;

  private static final int MAX_NOTES = 16;

  private final Runnable changed;
  private final Deque<String> notes = new ArrayDeque<>();
  private int code;
  private Optional<String> stopCause = Optional.empty();

  Health(Runnable changed) {
    this.changed = changed;
  }

  /** The code of the last error: 1 to 6, or 0 for none. */
  public int code() {
    return code;
  }

  /** Why the driver stopped all trains, until operation resumes. */
  public Optional<String> stopCause() {
    return stopCause;
  }

  /** Takes the errors since the last call; the newest 16 at most. */
  public List<String> takeNotes() {
    List<String> taken = List.copyOf(notes);
    notes.clear();
    return taken;
  }

  void record(int changedCode, String text) {
    code = changedCode;
    if (notes.size() == MAX_NOTES) {
      notes.remove();
    }
    notes.add(text);
    changed.run();
  }

  void stopped(String cause) {
    stopCause = stopCause.or(() -> Optional.of(cause));
    changed.run();
  }

  void resumed() {
    stopCause = Optional.empty();
    changed.run();
  }

  void clear() {
    code = 0;
    stopCause = Optional.empty();
    changed.run();
  }

  static OptionalInt codeOf(Message message) {
    int index =
        List.of(
                Notice.HOST_ERROR,
                Notice.STATION_TIMEOUT,
                Notice.BUS_ERROR,
                Notice.ACK,
                Notice.SLOT_LOST,
                Notice.OVERFLOW)
            .indexOf(message == Notice.NO_SLOT ? Notice.SLOT_LOST : message);
    return index < 0 || message == Notice.ACK ? OptionalInt.empty() : OptionalInt.of(index + 1);
  }
}
