/** GSI's MIL device bus: what a model's EQMs and its simulator work with. */
@NullMarked
package io.pult.links.mil;

import org.jspecify.annotations.NullMarked;
