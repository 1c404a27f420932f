package io.pult.client;

/** How a write ended that did not fail. */
public enum WriteResult {
  /** Its EQM has run. */
  DONE,
  /** A later write took its place before it reached the hardware. */
  SUPERSEDED
}
