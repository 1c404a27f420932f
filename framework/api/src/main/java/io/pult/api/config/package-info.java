/** What a model or link takes from the configuration. */
@NullMarked
package io.pult.api.config;

import org.jspecify.annotations.NullMarked;
