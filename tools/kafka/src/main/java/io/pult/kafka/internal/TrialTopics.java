package io.pult.kafka.internal;

import java.io.IOException;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.common.KafkaException;

/** Topics under a prefix of their own, for a measurement. Closing removes them. */
public final class TrialTopics implements AutoCloseable {
  private final KafkaAddress address;

  public TrialTopics(KafkaAddress cluster) {
    address =
        new KafkaAddress(
            cluster.servers(),
            cluster.prefix()
                + "-rate-"
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()),
            cluster.settings());
  }

  public KafkaAddress address() {
    return address;
  }

  @Override
  public void close() throws IOException {
    try {
      Clients.deleteTopics(address);
    } catch (KafkaException e) {
      throw new IOException(
          "cannot remove the topics " + address.prefix() + "-*: " + Clients.words(e), e);
    }
  }
}
