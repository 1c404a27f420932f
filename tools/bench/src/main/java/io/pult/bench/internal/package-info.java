/** The benchmark: Pult and its peers do the same work, each with a server and a client process. */
@NullMarked
package io.pult.bench.internal;

import org.jspecify.annotations.NullMarked;
