/** Finds devices through Apache Kafka. */
@NullMarked
package io.pult.kafka;

import org.jspecify.annotations.NullMarked;
