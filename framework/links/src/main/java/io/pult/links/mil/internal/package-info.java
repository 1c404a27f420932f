/** The MIL link's driver and its two back ends: the simulated bus, and Etherbone to a GSI SCU. */
@NullMarked
package io.pult.links.mil.internal;

import org.jspecify.annotations.NullMarked;
