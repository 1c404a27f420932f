package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.config.ConfigException;
import io.pult.api.internal.Identity;
import io.pult.api.internal.Pem;
import io.pult.runtime.access.TlsConfig;
import io.pult.runtime.access.Tokens;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeysTest {
  private static final TrialCertificate MADE =
      TrialCertificate.ofServer(List.of("hall-a.test", "::1"), Duration.ofDays(1));

  @TempDir Path folder;

  @Test
  void secretsAreForTheirOwnerAloneAndNeverOverwritten() throws IOException {
    Path token = folder.resolve("t.token");
    Run first = Run.of("token", "tuner", "--out", token.toString());
    assertThat(first.status()).isZero();
    String secret = Files.readString(token).strip();
    assertThat(first.errors() + first.lines()).doesNotContain(secret).contains(Tokens.hash(secret));
    assertThat(Run.of("token", "tuner", "--out", token.toString()).errors())
        .contains("is in the way");
    assertThat(token).content().startsWith(secret);

    assertThat(Run.of("certificate", "lab", "--out", folder + "/lab").status()).isZero();
    for (Path file : List.of(token, folder.resolve("lab.key"))) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
    }
    Files.delete(folder.resolve("lab.crt"));
    assertThat(Run.of("certificate", "lab", "--out", folder + "/lab").status()).isEqualTo(1);
    assertThat(folder.resolve("lab.crt")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "certificate ../x",
        "certificate 1.2.3.999",
        "certificate --client a b",
        "certificate a --days 0",
        "token a/b"
      })
  void aWrongNameMakesNoFile(String command) {
    assertThat(Run.of((command + " --out " + folder + "/x").split(" ")).status()).isEqualTo(2);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
  void oneFileMayHoldBothInAnyEncoding(String charset) throws IOException {
    Path both =
        Files.writeString(
            folder.resolve("both.pem"),
            ("A remark\n" + MADE.key() + MADE.certificate()).replace("\n", "\r\n"),
            Charset.forName(charset));
    assertThat(new Identity(both, both).certificate().getBasicConstraints())
        .as("no authority")
        .isEqualTo(-1);
    assertThat(new TlsConfig(both, both, List.of()).hostNames()).containsExactly("hall-a.test");
  }

  @Test
  void anOlderFormOfKeyGetsTheCommandThatConvertsIt() throws IOException {
    Path both =
        Files.writeString(
            folder.resolve("both.pem"),
            MADE.certificate() + Pem.format("RSA PRIVATE KEY", new byte[9]));
    assertThatThrownBy(() -> new Identity(both, both)).hasMessageContaining("openssl pkey -in");
  }

  @Property(seed = "12", tries = 150)
  void aDamagedFileIsReadOrNamedAndTheKeyNeverShown(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(MADE.certificate() + MADE.key());
    int start = random.nextInt(text.length());
    text.replace(
        start,
        start + (random.nextBoolean() ? 1 : random.nextInt(200)),
        String.valueOf((char) (32 + random.nextInt(95))));
    Path file = Files.writeString(Files.createTempFile("pult", ".pem"), text);
    try {
      assertThat(new Identity(file, file).certificate().getPublicKey().getAlgorithm())
          .isEqualTo("EC");
    } catch (ConfigException e) {
      assertThat(e)
          .hasMessageStartingWith(file + ": ")
          .hasMessageNotContaining(MADE.key().lines().toList().get(1));
    } finally {
      Files.delete(file);
    }
  }
}
