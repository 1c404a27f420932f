package io.pult.client;

import java.time.Duration;

/**
 * What a controller has said of a connection.
 *
 * @param controller the controller's name
 * @param number the connection's number, by which the controller names it as an owner
 * @param lease how long either side may be silent before the other gives the connection up
 */
public record ConnectionInfo(String controller, int number, Duration lease) {}
