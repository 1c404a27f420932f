/**
 * The XpressNet driver: one command in flight, and a picture of the layout. It lives on the link's
 * thread.
 */
@NullMarked
package io.pult.models.railway.internal.driver;

import org.jspecify.annotations.NullMarked;
