/**
 * The JSON that the command line and the HTTP interface share. Its keys are a promise to users;
 * these classes are not.
 */
@NullMarked
package io.pult.json.internal;

import org.jspecify.annotations.NullMarked;
