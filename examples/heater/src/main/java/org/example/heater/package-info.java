/** The model HEATER, with its simulator. */
@NullMarked
package org.example.heater;

import org.jspecify.annotations.NullMarked;
