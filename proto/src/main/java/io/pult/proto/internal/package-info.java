/** The wire format, for the server and the client library alone. */
@NullMarked
package io.pult.proto.internal;

import org.jspecify.annotations.NullMarked;
