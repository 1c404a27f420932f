/** A pulsed magnet power supply on the MIL link: a plug-in that uses only Pult's public API. */
@NullMarked
package org.example.magnet;

import org.jspecify.annotations.NullMarked;
