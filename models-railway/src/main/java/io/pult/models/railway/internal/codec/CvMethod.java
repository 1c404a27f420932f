package io.pult.models.railway.internal.codec;

import java.util.Optional;
import java.util.stream.Stream;

/** How a configuration variable is reached on the programming track. */
public enum CvMethod {
  DIRECT(0x15, 0x16, 256),
  PAGED(0x14, 0x17, 256),
  REGISTER(0x11, 0x12, 8),
  /** Direct, in the form of version 3.6, whose code carries two more bits of the number. */
  DIRECT36(0x18, 0x1C, 1024);

  private final int readCode;
  private final int writeCode;
  private final int highest;

  CvMethod(int readCode, int writeCode, int highest) {
    this.readCode = readCode;
    this.writeCode = writeCode;
    this.highest = highest;
  }

  /** The highest CV, which goes over the wire as 0. */
  public int highest() {
    return highest;
  }

  int code(boolean write, int cv) {
    return (write ? writeCode : readCode)
        + ((Frame.within("the CV", cv, 1, highest) % highest) >> 8);
  }

  static Optional<CvMethod> ofCode(boolean write, int code) {
    return Stream.of(values())
        .filter(
            method ->
                (write ? method.writeCode : method.readCode)
                    == (method == DIRECT36 ? code & ~3 : code))
        .findFirst();
  }

  int cv(int code, int low) {
    int number = this == DIRECT36 ? (code & 3) << 8 | low : low;
    return number == 0 ? highest : number;
  }
}
