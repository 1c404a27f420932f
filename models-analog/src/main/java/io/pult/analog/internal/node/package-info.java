/** The simulated two-wire bus and its nodes. */
@NullMarked
package io.pult.analog.internal.node;

import org.jspecify.annotations.NullMarked;
