package io.pult.kafka.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.proto.internal.Topics;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecordsTest {
  @Test
  void anAnnouncementStandsUntilItsTombstone() {
    Map<String, Topics.Announcement> standing = new HashMap<>();
    // version 1, device M1, address a:1
    Announcements.apply(standing, "M1/x", HexFormat.of().parseHex("080112024d312a03613a31"));
    Announcements.apply(standing, "other", new byte[] {-1});
    assertThat(standing).containsOnlyKeys("M1/x");
    assertThat(standing.get("M1/x").getAddress()).isEqualTo("a:1");
    Announcements.apply(standing, "M1/x", null);
    assertThat(standing).isEmpty();
  }

  @Test
  void anArchiverPassesOverRubbishButNotOverALaterVersion() {
    assertThat(Archiver.decode(null)).isEmpty();
    assertThat(Archiver.decode(new byte[] {-1})).isEmpty();
    // version 1, then 2; device M1
    assertThat(Archiver.decode(HexFormat.of().parseHex("08011a024d31")))
        .map(Topics.Chunk::getDevice)
        .contains("M1");
    assertThatThrownBy(() -> Archiver.decode(HexFormat.of().parseHex("08021a024d31")))
        .hasMessageContaining("version 2");
  }

  @Test
  void anAddressHasServersAndAPrefixAndHidesItsSettings() {
    KafkaAddress address =
        KafkaAddress.parse("kafka://a:1, [::1]:2/lab", Map.of("sasl.jaas.config", "secret"));
    assertThat(address).hasToString("a:1,[::1]:2/lab");
    assertThat(address.valuesTopic()).isEqualTo("lab-values");
    for (String wrong : List.of("", "a", "a:0", "a:70000", "a:1,", "a:1/", "a:1/x y")) {
      assertThatThrownBy(() -> KafkaAddress.parse(wrong, Map.of()))
          .hasMessageContaining("no address of Kafka");
    }
  }
}
