/** Serves a controller over the binary protocol. It begins at {@link io.pult.server.PultServer}. */
@NullMarked
package io.pult.server;

import org.jspecify.annotations.NullMarked;
