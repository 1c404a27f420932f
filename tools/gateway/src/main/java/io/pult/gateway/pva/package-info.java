/** Serves properties to EPICS clients over pvAccess. */
@NullMarked
package io.pult.gateway.pva;

import org.jspecify.annotations.NullMarked;
