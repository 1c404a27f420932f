/** The patch panel of a simulated analog computer, and the file that describes it. */
@NullMarked
package io.pult.analog.internal.patch;

import org.jspecify.annotations.NullMarked;
