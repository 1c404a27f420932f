package io.pult.api;

/** The numbers from {@code min} to {@code max}, both included. */
public record Range(double min, double max) {
  public Range {
    if (!(min <= max)) {
      throw new IllegalArgumentException("the range from " + min + " to " + max + " is empty");
    }
  }

  public boolean contains(double number) {
    return number >= min && number <= max;
  }

  @Override
  public String toString() {
    return Numbers.format(min) + " to " + Numbers.format(max);
  }
}
