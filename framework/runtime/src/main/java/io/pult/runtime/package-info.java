/** The equipment controller, without its network. Start at {@link io.pult.runtime.Controller}. */
@NullMarked
package io.pult.runtime;

import org.jspecify.annotations.NullMarked;
