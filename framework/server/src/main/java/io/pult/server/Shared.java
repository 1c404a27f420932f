package io.pult.server;

import io.pult.runtime.Controller;
import java.time.Duration;
import java.util.Set;

/** What all connections of a server have in common. */
record Shared(
    Controller controller,
    Authenticator authenticator,
    int maxConnections,
    Duration handshakeTimeout,
    Handles handles,
    Encodings encodings,
    Set<Connection> connections) {}
