package io.pult.history.internal;

import io.pult.api.PropertyInfo;
import io.pult.api.Trigger;
import io.pult.api.history.Series;

/** A series that is to be archived, and when. */
public record Choice(Series series, PropertyInfo form, Trigger trigger) {}
