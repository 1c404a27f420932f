package io.pult.settings;

/** When a saved setting reaches the disk. Either way it survives the death of the process. */
public enum Sync {
  /** Within a second of its confirmation. */
  PERIODIC,
  /** Before its confirmation. */
  ALWAYS
}
