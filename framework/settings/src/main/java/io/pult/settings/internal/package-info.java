/** What all of Pult's SQLite files have in common. Not for users: it may change in any release. */
@NullMarked
package io.pult.settings.internal;

import org.jspecify.annotations.NullMarked;
