/** The characters, addresses and limits of the two-wire bus, which its host and its nodes share. */
@NullMarked
package io.pult.analog.internal.bus;

import org.jspecify.annotations.NullMarked;
