/** Keeps a controller's settings in its state folder. */
@NullMarked
package io.pult.settings;

import org.jspecify.annotations.NullMarked;
