/**
 * The soak: kills, crowds and garbage against a controller in a process of its own, on loopback.
 */
@NullMarked
package io.pult.soak.internal;

import org.jspecify.annotations.NullMarked;
