/** Who may reach a controller, and what they may do there. */
@NullMarked
package io.pult.runtime.access;

import org.jspecify.annotations.NullMarked;
