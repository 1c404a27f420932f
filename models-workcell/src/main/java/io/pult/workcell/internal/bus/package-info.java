/** The master of the 9-bit bus: word formats, transactions and the identification of interrupts. */
@NullMarked
package io.pult.workcell.internal.bus;

import org.jspecify.annotations.NullMarked;
