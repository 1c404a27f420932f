/** How a kind of bus or line is added to Pult. */
@NullMarked
package io.pult.api.link;

import org.jspecify.annotations.NullMarked;
