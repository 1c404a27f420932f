package io.pult.api;

/** How one form of a property is used: read, write, read array, write array, or call. */
public enum PropertyClass {
  R,
  W,
  RA,
  WA,
  N;

  public boolean isRead() {
    return this == R || this == RA;
  }

  public boolean isWrite() {
    return this == W || this == WA;
  }
}
