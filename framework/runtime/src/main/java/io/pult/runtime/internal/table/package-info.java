/** The dual-port table's file. Its format is described in docs/table.md. */
@NullMarked
package io.pult.runtime.internal.table;

import org.jspecify.annotations.NullMarked;
