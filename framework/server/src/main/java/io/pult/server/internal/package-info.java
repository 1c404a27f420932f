/** What the binary server and the HTTP server share. No promise to users. */
@NullMarked
package io.pult.server.internal;

import org.jspecify.annotations.NullMarked;
