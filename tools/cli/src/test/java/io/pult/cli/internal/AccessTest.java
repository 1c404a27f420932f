package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.internal.Identity;
import io.pult.client.PultClient;
import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One controller serves all tests. None of them may change B2, nor SPEED of B1. */
class AccessTest {
  private static Secured lab;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    lab = new Secured(folder);
    assertThat(lab.as("chief", "set B1 SPEED 3").status()).isZero();
    assertThat(lab.as("chief", "set B2 TURN 5").status()).isZero();
  }

  @AfterEach
  void nothingHasChanged() {
    assertThat(lab.http(lab.token("chief"), "GET", "api/devices/B1/SPEED", ""))
        .contains("\"value\":3,");
    assertThat(lab.http(lab.token("chief"), "GET", "api/report/B2", ""))
        .startsWith("200")
        .doesNotContain("90 degrees");
  }

  @AfterAll
  static void stop() {
    try (Secured ending = lab) {
      assertThat(ending.as("chief", "get B2 TAKE --json").lines().get(0)).contains("\"value\":[5]");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"nobody", "viewer", "tuner"})
  void tooFewRightsChangeNothingByAnyWayIn(String user) throws InterruptedException {
    for (String command :
        List.of(
            "set B1 SPEED 9",
            "call B2 HEAT",
            "call B1 INIT",
            "get B2 TAKE",
            "watch B2 TAKE --count 1")) {
      Run run = lab.as(user, command);
      assertThat(run.errors()).startsWith("DENIED: user " + user);
      assertThat(run.status()).isEqualTo(1);
    }
    String token = lab.token(user);
    assertThat(
            List.of(
                lab.http(token, "PUT", "api/devices/B1/SPEED", "9"),
                lab.http(token, "POST", "api/devices/B2/HEAT", ""),
                lab.http(token, "POST", "api/devices/B1/INIT", ""),
                lab.http(token, "POST", "api/devices/B2/TAKE", "")))
        .allMatch(answer -> answer.startsWith("403 {\"error\":\"DENIED\""));
    assertThat(
            lab.socket(
                    token,
                    5,
                    """
        {'op':'write','id':1,'device':'B1','property':'SPEED','value':9}, {'op':'call','id':2,'device':'B2','property':'HEAT'},
        {'op':'read','id':3,'device':'B2','property':'TAKE'}, {'op':'subscribe','id':4,'device':'B2','property':'TAKE'}""")
                .subList(1, 5))
        .allMatch(answer -> answer.contains("\"error\":\"DENIED\""));
    assertThat(lab.audit(13, "--outcome denied --user " + user)).hasSizeGreaterThanOrEqualTo(13);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "pult_guess"})
  void withoutAKnownTokenNoWayLeadsIn(String token) throws InterruptedException {
    assertThat(lab.pult(Map.of("PULT_TOKEN", token), "set B1 SPEED 9 --ca @lab.crt").errors())
        .startsWith("DENIED: this controller ");
    for (String path :
        List.of(
            "api/devices",
            "api/devices/B1/SPEED",
            "api/report",
            "api/errors",
            "api/panels",
            "metrics")) {
      assertThat(lab.http(token, "GET", path, "")).startsWith("401");
    }
    assertThat(lab.http(token, "PUT", "api/devices/B1/SPEED", "9")).startsWith("401");
    assertThat(lab.http(token, "PUT", "api/devices/B1/SPEED", " ".repeat(200_000) + "9"))
        .startsWith("401");
    assertThat(
            lab.socket(token, 1, "{'op':'write','id':1,'device':'B1','property':'SPEED','value':9}")
                .get(0))
        .contains("DENIED");
    assertThat(lab.http(token, "GET", "health", "")).startsWith("200").doesNotContain("B1");
  }

  @Test
  void theHttpPortShowsOnlyWhatAUserMayKnow() throws InterruptedException {
    String token = lab.token("tuner");
    assertThat(lab.http(token, "GET", "api/devices", "")).contains("B1").doesNotContain("B2");
    assertThat(lab.http(token, "GET", "api/report", ""))
        .startsWith("200")
        .doesNotContain("sim:wire");
    for (String path :
        List.of("api/devices/B2", "api/devices/B2/SPEED", "api/report/B2", "metrics")) {
      assertThat(lab.http(token, "GET", path, "")).startsWith("403");
    }
    List<String> answers =
        lab.socket(token, 3, "{'op':'devices','id':1},{'op':'trace','id':2,'link':'wire'}");
    assertThat(answers.get(1)).contains("B1").doesNotContain("B2");
    assertThat(answers.get(2)).contains("DENIED");
    assertThat(
            lab.http(lab.token("chief"), "PUT", "api/devices/B1/SPEED", " ".repeat(200_000) + "3"))
        .startsWith("200");
  }

  @Test
  void aClientWithoutTlsIsToldSoEvenWithTheRightToken() {
    assertThat(lab.pult(Map.of(), "set B1 SPEED 9 --token-file @chief.token").errors())
        .startsWith("DENIED: this controller takes only connections with TLS");
    assertThat(
            Secured.http(
                lab.browser,
                lab.token("chief"),
                "PUT",
                lab.url.replace("https", "http") + "api/devices/B1/SPEED",
                "9"))
        .startsWith("403")
        .contains("TLS");
  }

  @Test
  void theClientTrustsOnlyTheRightCertificateUnderTheRightName() {
    Run unknown = lab.pult(Map.of(), "list --ca @daq.crt");
    assertThat(unknown.errors()).contains("its certificate is not trusted");
    assertThat(unknown.status()).isEqualTo(3);
    assertThat(
            lab.as("chief", "list --server " + lab.address.replace("127.0.0.1", "localhost"))
                .errors())
        .contains("not trusted: No name matching localhost");
  }

  @Test
  void aCertificateLogsItsUserInOnBothPortsAndNoOtherDoes() {
    Map<String, String> trusting = Map.of("PULT_CA", lab.file("lab.crt"));
    assertThat(lab.pult(trusting, "set B1 GEAR high --cert @daq.crt --name one").status()).isZero();
    HttpClient browser =
        lab.browser(new Identity(Path.of(lab.file("daq.crt")), Path.of(lab.file("daq.key"))));
    assertThat(Secured.http(browser, "", "PUT", lab.url + "api/devices/B1/GEAR", "\"low\""))
        .startsWith("200");
    assertThat(lab.audit(2, "b1 gear --user daq"))
        .endsWith(lab.audit(1, "b1 gear --user daq --last 1").get(0))
        .last()
        .asString()
        .matches("\\S+Z  daq \\(http, 127.0.0.1:\\d+\\)  write B1 GEAR  \"high\" -> \"low\"  ok");

    assertThat(lab.pult(trusting, "set B1 GEAR high --cert @twin.crt").errors())
        .matches("DENIED: .* does not trust this client's certificate\\s*");
    assertThat(lab.pult(trusting, "list --cert @stranger.crt").errors())
        .startsWith("DENIED: no user has the certificate of 'CN=stranger'");
    assertThat(lab.pult(trusting, "list --cert @daq.crt --key @twin.key").errors())
        .contains("twin.key: the key is damaged, or does not belong to the certificate of CN=daq");
    Run.until(
        () ->
            lab.audit(1, "--outcome failed").stream()
                .anyMatch(
                    line ->
                        line.contains("login  DENIED: the client's certificate is not trusted")));
  }

  @Test
  void theAuditLogKeepsUsersTextAsTextAndNoToken() throws IOException {
    try (PultClient client =
        PultClient.builder(lab.address)
            .name("a) ok\n\033[2J")
            .trust(Path.of(lab.file("lab.crt")))
            .token(lab.token("tuner"))
            .timeout(Duration.ofMinutes(1))
            .connect()) {
      client.property("B1", "NOTE").write("x\"\ny");
    }
    assertThat(lab.audit(1, "B1 NOTE"))
        .singleElement()
        .asString()
        .contains("tuner (\"a) ok")
        .contains("\"x\\\"\\ny\"  ok")
        .doesNotContain("\033");
    assertThat(lab.audit(1, "B? NOTE --json --since 1h --until 2999-01-01").get(0))
        .startsWith("{\"time\":")
        .contains("\"user\":\"tuner\"");
    assertThat(Run.of("audit", "--state", lab.file("state"), "--until", "1d").lines()).isEmpty();
    assertThat(lab.audit(1, "--json")).noneMatch(line -> line.contains("pult_"));
    assertThat(Run.of("check", lab.file("lab.yaml")).lines())
        .anyMatch(line -> line.contains("token-hash"))
        .noneMatch(line -> line.contains(lab.token("tuner")));
  }

  @Test
  void withTlsAndAccessTheCheckPassesAnyAddress() throws IOException {
    Path open =
        Files.writeString(
            lab.folder.resolve("open.yaml"),
            "listen: 0.0.0.0\n" + Files.readString(lab.folder.resolve("lab.yaml")));
    assertThat(Run.of("check", open.toString()).lines()).contains("listen: 0.0.0.0");
  }
}
