/**
 * Simulated stations on a simulated line. They decode each word by themselves, not with the
 * master's code.
 */
@NullMarked
package io.pult.workcell.internal.sim;

import org.jspecify.annotations.NullMarked;
