package io.pult.runtime.config;

import static io.pult.runtime.config.ConfigurationTest.HALL;
import static io.pult.runtime.config.ConfigurationTest.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.config.ConfigException;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Limits;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.access.Security;
import io.pult.runtime.access.Tokens;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only reads configurations: no address in here is ever bound or asked. */
class SecurityReaderTest {
  /** SHA-256 of "abc", from FIPS 180-2. */
  private static final String ABC =
      "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  private static final String ACCESS =
      """
      access:
        roles:
          viewer: {read: "*"}
          Führer: {write: [lok?.power, box1], call: "*.RESET"}
        users:
          tuner: {roles: [viewer, führer], token-hash: "%s"}
        anonymous: viewer
      audit: {size: 2GiB}
      limits: {connections: 10, handshake: 2s, memory: 32 MiB}
      """
          .formatted(ABC);

  @Test
  void byDefaultAControllerListensOnLoopbackAndKeepsAnAuditLog() {
    Security security = read(HALL).controller().security();
    assertThat(security.listen().isLoopbackAddress()).isTrue();
    assertThat(security.auditBytes()).isEqualTo(64L << 20);
    assertThat(read(HALL + "audit: off").controller().security().auditBytes()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "192.0.2.7", "'::'", "'[2001:db8::1]'"})
  void listeningBeyondLoopbackNeedsProtectionOrTheWordInsecure(String address) {
    String open = HALL + "listen: " + address + "\n";
    assertThatThrownBy(() -> read(open))
        .hasMessageStartingWith("hall.yaml:8: listening on ")
        .hasMessageEndingWith("it needs the sections tls and access; or say insecure: true");
    assertThatThrownBy(() -> read(open + ACCESS)).hasMessageContaining("it needs the section tls;");
    assertThat(read(open + "insecure: true").controller().security().listen().isLoopbackAddress())
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.2", "'::1'"})
  void loopbackNeedsNothing(String address) {
    assertThat(
            read(HALL + "listen: " + address).controller().security().listen().isLoopbackAddress())
        .isTrue();
  }

  @Test
  void aTokenProvesItsUserAndAWrongOneIsNotTakenForNone() {
    AccessPolicy policy = read(HALL + ACCESS).controller().security().access().orElseThrow();
    assertThat(policy.identify("abc", Optional.empty())).isEqualTo("tuner");
    assertThat(policy.identify("", Optional.empty())).isEmpty();
    for (String wrong : List.of("abd", ABC)) {
      assertThatThrownBy(() -> policy.identify(wrong, Optional.empty()))
          .hasMessage("this controller does not know the token");
    }
  }

  @Test
  void whatIsPrintedReadsAsTheSame() {
    Configuration configuration = read(HALL + ACCESS + "listen: '::'\ninsecure: yes");
    ControllerConfig again = read(String.join("\n", configuration.lines())).controller();
    assertThat(again.security()).isEqualTo(configuration.controller().security());
    assertThat(again.limits().totals())
        .isEqualTo(new Limits.Totals(10, 512, Duration.ofSeconds(2), 131_072, 32 << 20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"token-hash: %s", "token: %s", "%s", "subject: %s", "token-hash: '%s '"})
  void aTokenPastedIntoTheFileIsNotRepeated(String entry) {
    String token = Tokens.create();
    assertThatThrownBy(
            () ->
                read(HALL + ACCESS.replace("token-hash: \"" + ABC + "\"", entry.formatted(token))))
        .hasMessage(
            "hall.yaml:13: a token itself does not belong here; give token-hash, as pult token prints it");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      box1]              | bxo1]                   | 11: there is no device BXO1; did you mean BOX1?
      lok?.power         | lok?.powr               | 11: LOK? has no property POWR; did you mean POWER?
      lok?.power         | lok1.init               | 11: LOK1.INIT takes no write; list it under call
      lok?.power         | a.b.c                   | 11: 'a.b.c' is no pattern
      {read:             | {raed:                  | 10: unknown key 'raed' in viewer; did you mean read?
      anonymous: viewer  | anonymous: veiwer       | 14: there is no role 'veiwer'; did you mean viewer?
      sha256:ba          | sha256:                 | 13: token-hash must be sha256: and 64 hex digits
      token-hash         | subject                 | 13: a subject needs client-ca
      2GiB               | 20                      | 15: size must be a size such as 64MiB
      connections: 10    | in-flight: 4096         | 16: in-flight (4096) must be below link-queue (4096)
      audit: {size: 2GiB} | listen: hall-a         | 15: listen must be an IP address
      audit: {size: 2GiB} | listen: 1.2.3.256      | 15: listen must be an IP address
      audit: {size: 2GiB} | tls: {certificate: /nowhere/a, key: b} | 15: /nowhere/a: there is no such file
      """)
  void aMistakeIsNamedByLine(String right, String wrong, String message) {
    assertThatThrownBy(() -> read(HALL + ACCESS.replace(right, wrong)))
        .isInstanceOf(ConfigException.class)
        .hasMessageStartingWith("hall.yaml:" + message);
  }

  @Test
  void twoUsersCannotShareAToken() {
    assertThatThrownBy(
            () ->
                read(
                    HALL
                        + ACCESS.replace(
                            "  anonymous: viewer",
                            "    twin: {roles: [], token-hash: '" + ABC + "'}")))
        .hasMessageContaining("14: user tuner has this already");
  }

  @Test
  void anEmptySectionDoesNotLeaveTheControllerOpen() {
    assertThatThrownBy(() -> read(HALL + "access:"))
        .hasMessageContaining("access lacks the key roles");
    assertThatThrownBy(() -> read(HALL + "tls:"))
        .hasMessageContaining("tls lacks the key certificate");
  }

  @Property(seed = "11", tries = 400)
  void aDamagedSectionIsRefusedByLineOrStillGuardsTheController(@ForAll long seed) {
    Random random = new Random(seed);
    int start = "access:\n".length() + random.nextInt(ACCESS.length() - 20);
    String damaged =
        new StringBuilder(ACCESS)
            .replace(
                start, start + random.nextInt(12), String.valueOf((char) (32 + random.nextInt(95))))
            .toString();
    try {
      assertThat(read(HALL + damaged).controller().security().access()).isPresent();
    } catch (ConfigException e) {
      assertThat(e.mistakes()).allMatch(mistake -> mistake.line() > 0);
    }
  }
}
