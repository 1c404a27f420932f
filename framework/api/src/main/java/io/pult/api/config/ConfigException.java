package io.pult.api.config;

import io.pult.api.Names;
import java.util.List;
import java.util.stream.Collectors;

/** What is wrong in a file that a person wrote. Its message has one line for each mistake. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /**
   * One mistake.
   *
   * @param line counted from 1; 0 if it concerns the whole file
   */
  public record Mistake(String file, int line, String cause) {
    @Override
    public String toString() {
      return Names.printable(file + (line > 0 ? ":" + line : "") + ": " + cause);
    }
  }

  private final transient List<Mistake> mistakes;

  public ConfigException(String file, int line, String cause) {
    this(List.of(new Mistake(file, line, cause)));
  }

  public ConfigException(List<Mistake> mistakes) {
    super(
        mistakes.stream().map(Mistake::toString).collect(Collectors.joining("\n")),
        null,
        false,
        false);
    this.mistakes = List.copyOf(mistakes);
  }

  public List<Mistake> mistakes() {
    return mistakes;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
