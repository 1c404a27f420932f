/** Pult as the host controller of a two-wire bus. */
@NullMarked
package io.pult.analog.internal.host;

import org.jspecify.annotations.NullMarked;
