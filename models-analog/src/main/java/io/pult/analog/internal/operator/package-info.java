/**
 * The operator commands and the analog computer's formats: what the model and the machine agree on.
 */
@NullMarked
package io.pult.analog.internal.operator;

import org.jspecify.annotations.NullMarked;
