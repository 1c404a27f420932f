package io.pult.testkit;

import io.pult.api.TraceEntry;
import io.pult.runtime.Controller;
import io.pult.runtime.Session;
import io.pult.runtime.TraceFile;
import io.pult.runtime.TraceStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Writes a link's trace to a file as it happens. */
final class Recording {
  private final Session session;
  private final TraceFile file;

  Recording(Controller controller, String link, Path path) {
    try {
      file = TraceFile.create(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    session = controller.connect("recording");
    session.trace(link, this::drain);
  }

  void close() {
    session.close();
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void drain(TraceStream stream) {
    try {
      for (TraceEntry entry = stream.poll(); entry != null; entry = stream.poll()) {
        file.write(entry);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
