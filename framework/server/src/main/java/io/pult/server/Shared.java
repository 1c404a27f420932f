package io.pult.server;

import io.pult.runtime.Controller;
import io.pult.server.internal.Gate;
import java.time.Duration;
import java.util.Set;

/** What all connections of a server have in common. */
record Shared(
    Controller controller,
    Gate gate,
    Duration handshakeTimeout,
    Handles handles,
    Encodings encodings,
    Set<Connection> connections) {}
