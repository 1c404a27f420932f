package io.pult.runtime.internal.audit;

/**
 * Who asked.
 *
 * @param user empty if the client proved nothing
 * @param connection 0 before there is one
 */
public record Actor(String user, String client, int connection, String peer) {}
