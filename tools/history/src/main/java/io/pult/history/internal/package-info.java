/**
 * Records values, keeps them in SQLite and reads them back. Not for users: it may change in any
 * release.
 */
@NullMarked
package io.pult.history.internal;

import org.jspecify.annotations.NullMarked;
