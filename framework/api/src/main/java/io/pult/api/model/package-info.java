/**
 * What the author of a device model writes against. Start at {@link io.pult.api.model.DeviceModel}.
 */
@NullMarked
package io.pult.api.model;

import org.jspecify.annotations.NullMarked;
