package io.pult.analog.internal.host;

import io.pult.analog.internal.bus.Control;
import io.pult.api.Names;

/** What a node sent, up to and with a reserved character. */
record Block(String text, char end) {
  boolean isOnly(char control) {
    return text.isEmpty() && end == control;
  }

  boolean isSelection() {
    return end == Control.CR && Control.isCommand(text, Control.SELECT);
  }

  String characters() {
    return text + end;
  }

  @Override
  public String toString() {
    return Names.quote(Control.show(characters()));
  }
}
