/**
 * A simulated IPS box at the level of its registers, and its front panel. It shares no constant
 * with the driver.
 */
@NullMarked
package io.pult.models.ips.internal;

import org.jspecify.annotations.NullMarked;
