/** GSI's IPS boxes of knobs and keys, on the MIL link. */
@NullMarked
package io.pult.models.ips;

import org.jspecify.annotations.NullMarked;
