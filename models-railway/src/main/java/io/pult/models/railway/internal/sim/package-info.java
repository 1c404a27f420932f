/** A simulated interface with its command station, locos, accessories and a handset. */
@NullMarked
package io.pult.models.railway.internal.sim;

import org.jspecify.annotations.NullMarked;
