/** What clients, models and the runtime all speak of: values, declarations, errors and reports. */
@NullMarked
package io.pult.api;

import org.jspecify.annotations.NullMarked;
