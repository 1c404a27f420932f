/** The Java client library. It begins at {@link io.pult.client.PultClient}. */
@NullMarked
package io.pult.client;

import org.jspecify.annotations.NullMarked;
