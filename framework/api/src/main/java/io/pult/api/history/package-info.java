/** What an archive holds of a property's past, and how to ask for it. */
@NullMarked
package io.pult.api.history;

import org.jspecify.annotations.NullMarked;
