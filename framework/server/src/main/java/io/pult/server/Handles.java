package io.pult.server;

import io.pult.api.Action;
import io.pult.api.ErrorCode;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Catalog;
import io.pult.runtime.Endpoint;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Numbers for resolved names. One table serves all connections, so it is bounded by the
 * controller's properties. A handle grants nothing: each request still goes through its
 * connection's session.
 */
final class Handles {

  private final Map<String, Integer> byName = new ConcurrentHashMap<>();

  /** Index 0 stays empty. Written under the lock, and read without. */
  private volatile @Nullable Endpoint[] endpoints = new Endpoint[64];

  /** The handle that a request gives or names; throws DENIED, NO_DEVICE or NO_PROPERTY. */
  int of(Wire.Access access, Catalog catalog, Action action) {
    if (access.getHandle() != 0) {
      return access.getHandle();
    }
    Endpoint endpoint = catalog.endpoint(action, access.getDevice(), access.getProperty());
    String name = endpoint.device() + " " + endpoint.property();
    Integer known = byName.get(name);
    return known != null ? known : add(name, endpoint);
  }

  Endpoint endpoint(int handle) {
    @Nullable Endpoint[] all = endpoints;
    Endpoint endpoint = handle > 0 && handle < all.length ? all[handle] : null;
    if (endpoint == null) {
      throw ErrorCode.NO_PROPERTY.because(
          "there is no handle " + Integer.toUnsignedString(handle) + "; give the names");
    }
    return endpoint;
  }

  private synchronized int add(String name, Endpoint endpoint) {
    Integer known = byName.get(name);
    if (known != null) {
      return known;
    }
    int handle = byName.size() + 1;
    @Nullable Endpoint[] all =
        handle < endpoints.length ? endpoints : Arrays.copyOf(endpoints, 2 * handle);
    all[handle] = endpoint;
    endpoints = all;
    byName.put(name, handle);
    return handle;
  }
}
