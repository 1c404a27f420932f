package io.pult.history.internal;

import io.pult.api.PropertyInfo;
import java.util.Optional;

/**
 * What all files together know of one series in one recording.
 *
 * @param until up to when its entries tell everything
 * @param sequence that of its last entry
 */
record Run(
    long id, long start, long until, long sequence, boolean stopped, Optional<PropertyInfo> form) {
  Run merge(Run other) {
    return new Run(
        id,
        Math.min(start, other.start),
        Math.max(until, other.until),
        Math.max(sequence, other.sequence),
        stopped || other.stopped,
        form.or(other::form));
  }
}
