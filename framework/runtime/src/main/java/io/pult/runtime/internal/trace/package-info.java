/** What a trace says beside the bytes, so that it can be replayed. */
@NullMarked
package io.pult.runtime.internal.trace;

import org.jspecify.annotations.NullMarked;
