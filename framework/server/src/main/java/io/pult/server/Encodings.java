package io.pult.server;

import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.proto.internal.Values;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of the latest readings, by identity, so that one which goes to many subscribers is
 * encoded once. Threads share it without a lock: an entry is immutable, and a lost one is made
 * again.
 */
final class Encodings {
  private static final int SMALL_ELEMENTS = 64;

  private static final class Entry {
    final Reading reading;
    final byte[] bytes;

    Entry(Reading reading) {
      this.reading = reading;
      bytes = Values.encode(reading).toByteArray();
    }
  }

  private final @Nullable Entry[] small = new Entry[4096];

  /** Few, since each may hold a megabyte. */
  private final @Nullable Entry[] large = new Entry[16];

  @SuppressWarnings(
      "ReferenceEquality") // Comparing the values would cost as much as encoding them.
  byte[] of(Reading reading) {
    Value value = reading.value();
    int size = value.kind() == Value.Kind.TEXT ? value.asText().length() : value.count();
    @Nullable Entry[] entries = size <= SMALL_ELEMENTS ? small : large;
    int slot = System.identityHashCode(reading) & (entries.length - 1);
    Entry entry = entries[slot];
    if (entry == null || entry.reading != reading) {
      entry = new Entry(reading);
      entries[slot] = entry;
    }
    return entry.bytes;
  }
}
