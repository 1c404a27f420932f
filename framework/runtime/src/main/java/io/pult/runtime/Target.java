package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.ErrorCode;
import io.pult.api.PropertyInfo;
import io.pult.api.Selector;
import io.pult.runtime.internal.model.Form;
import java.util.Arrays;

/** The value that a request means, checked against the declaration. */
final class Target {
  final Endpoint endpoint;
  final Unit unit;
  final PropertyInfo info;
  final Form form;
  final int[] params;

  /** The accelerator of a slave property; NO_VACC for a master one. */
  final int vacc;

  Target(Endpoint endpoint, Action action, Selector selector) {
    this.endpoint = endpoint;
    this.unit = endpoint.unit;
    this.info = endpoint.info(action);
    this.form = endpoint.form(action);
    this.params = info.checkParams(selector.params());
    int asked = selector.vacc();
    if (asked < Selector.NO_VACC || asked >= Selector.VACCS) {
      throw ErrorCode.BAD_PARAMETER.because(
          "the virtual accelerator must be 0 to 15, not " + asked);
    } else if (info.slave() && asked == Selector.NO_VACC && action != Action.READ) {
      // A read shows which accelerator it took; a write would change a beam that nobody named.
      throw ErrorCode.BAD_PARAMETER.because(
          endpoint + " is a slave property: name its virtual accelerator (vacc 0 to 15)");
    }
    this.vacc = info.slave() ? Math.max(0, asked) : Selector.NO_VACC;
  }

  boolean isSame(Target other) {
    return unit.equals(other.unit)
        && form.equals(other.form)
        && vacc == other.vacc
        && Arrays.equals(params, other.params);
  }

  @Override
  public String toString() {
    return endpoint.toString();
  }
}
