package io.pult.api;

/**
 * One message of a subscription.
 *
 * @param missed how many values were passed over since the previous update
 * @param problem why the property could not be read, in which case the reading is invalid; else
 *     empty
 */
public record Update(Reading reading, long missed, String problem) {}
