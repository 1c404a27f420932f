/** Tests of a device model, on virtual time. Start at {@link io.pult.testkit.TestController}. */
@NullMarked
package io.pult.testkit;

import org.jspecify.annotations.NullMarked;
