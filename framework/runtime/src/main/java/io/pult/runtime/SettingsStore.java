package io.pult.runtime;

import io.pult.api.Value;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Where settings outlive the controller. */
public interface SettingsStore {
  /** Keeps nothing. */
  SettingsStore NONE =
      new SettingsStore() {
        @Override
        public Map<Key, Value> saved(String device) {
          return Map.of();
        }

        @Override
        public CompletableFuture<?> save(Key key, Value value) {
          return CompletableFuture.completedFuture(key);
        }

        @Override
        public CompletableFuture<?> forget(String device) {
          return CompletableFuture.completedFuture(device);
        }
      };

  /** One setting; a master setting has {@link Selector#NO_VACC}. */
  record Key(String device, String property, int vacc) {}

  /** What earlier runs saved, the latest write last. Asked once for each device, at start-up. */
  Map<Key, Value> saved(String device);

  /**
   * Saves a setting. It is called with the device's table locked, so it must not block, and it must
   * keep the order of its calls. The write is confirmed when the future completes.
   */
  CompletableFuture<?> save(Key key, Value value);

  /** Drops what is saved for a device, at INIT. The rules of {@link #save} hold. */
  CompletableFuture<?> forget(String device);

  /**
   * After a failure: completes when the store has saved, after all, what it could not save then. It
   * never does for a store that does not try again.
   */
  default CompletableFuture<?> caughtUp() {
    return new CompletableFuture<>();
  }

  /**
   * Has the store tell, on any thread, when something that it has confirmed fails to reach the
   * disk.
   */
  default void onSyncFailure(Consumer<Throwable> listener) {}
}
