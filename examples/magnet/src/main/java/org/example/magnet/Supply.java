package org.example.magnet;

import io.pult.links.mil.MilLink;
import java.io.IOException;

/** The function codes of the supply's interface card. They are this example's own. */
record Supply(MilLink card) {
  private static final float STEPS_PER_AMPERE = 100;
  static final double FULL_SCALE = 655.35;

  private static final int ACKNOWLEDGE = 0x01;
  private static final int ON = 0x02;
  private static final int OFF = 0x03;
  private static final int SET_CURRENT = 0x06;
  private static final int RAMP_DELAY = 0x07;
  private static final int RAMP_DURATION = 0x08;
  private static final int INTERRUPT_MASK = 0x12;
  private static final int ACTUAL_CURRENT = 0x81;
  private static final int STATUS = 0xC0;

  record Status(boolean on, boolean interlock) {}

  void setCurrent(float amperes) throws IOException {
    card.write(SET_CURRENT, Math.round(amperes * STEPS_PER_AMPERE));
    card.confirm();
  }

  void setRamp(int delayMicros, int durationMicros) throws IOException {
    card.write(RAMP_DELAY, delayMicros);
    card.write(RAMP_DURATION, durationMicros);
    card.confirm();
  }

  float current() throws IOException {
    return card.read(ACTUAL_CURRENT) / STEPS_PER_AMPERE;
  }

  Status status() throws IOException {
    int word = card.read(STATUS);
    return new Status((word & 0x100) != 0, (word & 0x200) != 0);
  }

  void switchPower(boolean on) throws IOException {
    card.function(on ? ON : OFF);
  }

  /** Clears the interlock's latch, if its cause has gone. */
  void acknowledgeInterlock() throws IOException {
    card.function(ACKNOWLEDGE);
  }

  void enableInterrupt(boolean enabled) throws IOException {
    card.write(INTERRUPT_MASK, enabled ? 0x8000 : 0);
  }
}
