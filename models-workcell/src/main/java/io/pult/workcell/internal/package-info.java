/** The workcell link and its device models. */
@NullMarked
package io.pult.workcell.internal;

import org.jspecify.annotations.NullMarked;
