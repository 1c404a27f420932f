/**
 * The two-wire bus, for models of nodes on it. The models ANALOG and TWOWIRE are found by
 * ServiceLoader.
 */
@NullMarked
package io.pult.analog;

import org.jspecify.annotations.NullMarked;
