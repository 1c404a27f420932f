package io.pult.models.railway.internal.sim;

import io.pult.links.stream.SimulatedLine;
import io.pult.models.railway.internal.codec.CvMethod;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;

/** The programming track, with a decoder that has address 3 as from the factory. */
public final class SimulatedProgrammer {
  /** What is on the track. */
  public enum Load {
    DECODER,
    NOTHING,
    SHORT_CIRCUIT
  }

  private static final Duration ACCESS_TIME = Duration.ofMillis(400);

  private final SimulatedLine line;
  private final Map<Integer, Integer> cvs = new HashMap<>(Map.of(1, 3, 8, 13, 29, 6));
  private Load load = Load.DECODER;
  private Message result = Notice.PROGRAMMER_READY;
  private long readyAt;

  SimulatedProgrammer(SimulatedLine line) {
    this.line = line;
  }

  public Load load() {
    return load;
  }

  public void setLoad(Load changed) {
    load = changed;
  }

  void start(CvMethod method, int number, OptionalInt written) {
    // Register 5 is CV 29. From version 3.6 on, the direct form's 0 is CV 1024.
    int cv =
        method == CvMethod.REGISTER && number == 5
            ? 29
            : method == CvMethod.DIRECT && number == 256 ? 1024 : number;
    if (load == Load.DECODER) {
      written.ifPresent(value -> cvs.put(cv, value));
    }
    readyAt = line.nanos() + ACCESS_TIME.toNanos();
    boolean direct = method == CvMethod.DIRECT || method == CvMethod.DIRECT36;
    result =
        switch (load) {
          case DECODER ->
              new Message.CvResult(
                  direct ? cv % 1024 : number % 256, cvs.getOrDefault(cv, 0), direct);
          case NOTHING -> Notice.NO_DECODER;
          case SHORT_CIRCUIT -> Notice.SHORT_CIRCUIT;
        };
  }

  Message result() {
    return line.nanos() < readyAt ? Notice.PROGRAMMER_BUSY : result;
  }
}
