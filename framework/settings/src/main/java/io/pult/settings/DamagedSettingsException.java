package io.pult.settings;

import java.io.IOException;
import java.nio.file.Path;

/** The saved settings cannot be trusted. The files are as they were found. */
public final class DamagedSettingsException extends IOException {
  private static final long serialVersionUID = 1;

  DamagedSettingsException(Path file, String cause) {
    super("the saved settings in " + file + " are damaged: " + cause);
  }
}
