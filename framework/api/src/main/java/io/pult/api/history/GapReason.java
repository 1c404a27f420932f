package io.pult.api.history;

/** Why values are missing from a history. */
public enum GapReason {
  MISSED("the values came faster than the archive took them"),
  BUFFER_FULL("the buffer was full"),
  DISK_FULL("the disk was full"),
  WRITE_FAILED("the archive could not be written"),
  KAFKA_AWAY("Kafka was away and the buffer was full"),
  STOPPED("the controller was stopped, or did not archive this"),
  DOWN("the controller was killed, or ended before it could save"),
  SILENT("nothing has arrived: the controller, its disk, Kafka or an archiver is down"),
  LOST("numbered entries are not in the folders that were read"),
  EXPIRED("past the retention limit"),
  NOT_RECORDED("not yet archived"),
  OVERLAP("two controllers archived this name at once, or a clock was set back"),
  UNKNOWN("a reason that this version does not know");

  private final String words;

  GapReason(String words) {
    this.words = words;
  }

  /** The reason for people. */
  public String words() {
    return words;
  }
}
