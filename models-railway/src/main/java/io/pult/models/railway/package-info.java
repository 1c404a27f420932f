/** The models of an XpressNet railway, with their properties and options. */
@NullMarked
package io.pult.models.railway;

import org.jspecify.annotations.NullMarked;
