/** The simulated analog computer, at the level of its signals and on its own virtual time. */
@NullMarked
package io.pult.analog.internal.machine;

import org.jspecify.annotations.NullMarked;
