/** Timing events, and where they come from. */
@NullMarked
package io.pult.api.timing;

import org.jspecify.annotations.NullMarked;
