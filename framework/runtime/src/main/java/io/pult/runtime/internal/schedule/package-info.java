/** One thread's work, by priority and time. */
@NullMarked
package io.pult.runtime.internal.schedule;

import org.jspecify.annotations.NullMarked;
