/** The HTTP port: the console's files, the JSON and WebSocket interface, health and metrics. */
@NullMarked
package io.pult.console;

import org.jspecify.annotations.NullMarked;
