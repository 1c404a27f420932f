/** A model's declarations, collected and checked. */
@NullMarked
package io.pult.runtime.internal.model;

import org.jspecify.annotations.NullMarked;
