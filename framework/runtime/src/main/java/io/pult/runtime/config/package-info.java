/** Reads a controller's YAML configuration, and prints it as it was understood. */
@NullMarked
package io.pult.runtime.config;

import org.jspecify.annotations.NullMarked;
