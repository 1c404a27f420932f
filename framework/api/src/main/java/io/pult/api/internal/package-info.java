/** What the controller and the client share, and users are not promised. */
@NullMarked
package io.pult.api.internal;

import org.jspecify.annotations.NullMarked;
