/** An example client: a knob of an IPS box steers a magnet. */
@NullMarked
package org.example.knob;

import org.jspecify.annotations.NullMarked;
