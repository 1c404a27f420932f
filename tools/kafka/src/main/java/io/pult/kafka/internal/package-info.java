/**
 * Announces devices, publishes values and archives them, over Kafka. Not for users: it may change
 * in any release.
 */
@NullMarked
package io.pult.kafka.internal;

import org.jspecify.annotations.NullMarked;
