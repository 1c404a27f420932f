/** The audit log: who changed what, and who was refused. */
@NullMarked
package io.pult.runtime.internal.audit;

import org.jspecify.annotations.NullMarked;
