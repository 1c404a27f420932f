package io.pult.api;

import java.util.Arrays;
import java.util.List;

/**
 * Which value of a property a request means.
 *
 * @param vacc the virtual accelerator, 0 to 15, or {@link #NO_VACC}
 */
public record Selector(List<Long> params, int vacc) {
  public static final int NO_VACC = -1;

  /** The number of virtual accelerators. */
  public static final int VACCS = 16;

  /** No parameters and no accelerator. */
  public static final Selector NONE = new Selector(List.of(), NO_VACC);

  public Selector {
    params = List.copyOf(params);
  }

  public static Selector params(long... params) {
    return new Selector(Arrays.stream(params).boxed().toList(), NO_VACC);
  }

  public static Selector vacc(int vacc) {
    return NONE.withVacc(vacc);
  }

  public Selector withVacc(int changed) {
    return new Selector(params, changed);
  }
}
