/** Links that carry a stream of bytes: serial ports, TCP connections and simulated lines. */
@NullMarked
package io.pult.links.stream;

import org.jspecify.annotations.NullMarked;
