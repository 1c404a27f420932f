/** Nine-bit words on a PC's serial port. */
@NullMarked
package io.pult.workcell.internal.serial;

import org.jspecify.annotations.NullMarked;
