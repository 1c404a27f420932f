/** XpressNet's frames in both directions, without any I/O. */
@NullMarked
package io.pult.models.railway.internal.codec;

import org.jspecify.annotations.NullMarked;
