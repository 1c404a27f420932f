package io.pult.api.link;

import io.pult.api.TraceEntry;

/** Where a driver reports its traffic, for {@code pult trace}. Safe for any thread. */
public interface Tracer {
  /** Drops everything. */
  Tracer OFF =
      new Tracer() {
        @Override
        public boolean isOn() {
          return false;
        }

        @Override
        public void record(TraceEntry.Kind kind, byte[] data, String text) {}
      };

  /** Whether anybody listens. Ask first, so that an untraced link decodes nothing. */
  boolean isOn();

  /** Records bytes as they crossed the link, with their meaning in words. */
  void record(TraceEntry.Kind kind, byte[] data, String text);
}
