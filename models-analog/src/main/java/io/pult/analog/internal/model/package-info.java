/** The model ANALOG, which works the machine as its operator unit, and the simulator's panel. */
@NullMarked
package io.pult.analog.internal.model;

import org.jspecify.annotations.NullMarked;
