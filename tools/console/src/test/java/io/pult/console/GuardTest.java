package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpVersion;
import io.pult.api.Action;
import io.pult.runtime.Limits;
import io.pult.runtime.StateFolder;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.access.Grant;
import io.pult.runtime.access.Role;
import io.pult.runtime.access.Security;
import io.pult.runtime.access.Tokens;
import io.pult.runtime.access.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
  private static final List<Role> ALL =
      List.of(
          new Role(
              "all", Stream.of(Action.values()).map(action -> Grant.parse(action, "*")).toList()));
  private static final User OPERATOR =
      new User("operator", ALL, List.of(Tokens.hash("sesame")), Optional.empty());

  private final Hall hall =
      new Hall(
          Limits.DEFAULT.withLease(Hall.PATIENCE),
          Security.DEFAULT.withAccess(new AccessPolicy(ALL, List.of(OPERATOR), List.of())),
          builder -> builder.names(List.of("Pult.Test")));

  @AfterEach
  void close() {
    hall.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      localhost:7        | X: y                             | 200
      [::1]:7            | X: y                             | 200
      pult.test          | Origin: https://pult.test        | 200
      127.0.0.1:7        | Origin: http://127.0.0.1:7       | 200
      other.test         | Origin: http://other.test        | 403
      localhost.other.test | X: y                           | 403
      127.0.0.1.other.test | X: y                           | 403
      localhost:7        | Origin: http://localhost:8       | 403
      localhost:7        | Origin: null                     | 403
      localhost:7        | Sec-Fetch-Site: same-site        | 403
      """)
  void onlyItsOwnPageOrNoPageMayWrite(String host, String header, int status) throws IOException {
    assertThat(
            hall.raw(
                "PUT /api/devices/L1/LEVEL HTTP/1.0\r\nAuthorization: Bearer sesame\r\nHost: "
                    + host
                    + "\r\n"
                    + header
                    + "\r\nContent-Length: 1\r\n\r\n9"))
        .startsWith("HTTP/1.1 " + status);
    assertThat(hall.get("api/devices/L1/LEVEL", "Authorization", "bearer sesame").body())
        .contains(status == 200 ? "\"value\":9" : "\"value\":0");
  }

  @Test
  void aTokenWithoutItsSchemeIsNotTakenForNone() {
    var request = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/api/devices");
    assertThat(Routes.token(request)).isEmpty();
    request.headers().set("Authorization", "Bearer");
    assertThat(Routes.token(request)).isNotEmpty();
  }

  @Test
  void aForeignPagesAttemptIsAudited(@TempDir Path state) throws IOException {
    try (StateFolder folder = StateFolder.hold(state);
        Hall audited =
            new Hall(
                Limits.DEFAULT,
                Security.DEFAULT,
                builder -> builder,
                builder -> builder.state(folder))) {
      audited.raw(
          "PUT /api/devices/L1/LEVEL HTTP/1.0\r\nHost: localhost\r\nOrigin: http://page.test\r\n\r\n");
      audited.raw("GET / HTTP/1.0\r\nHost: rebound.test\r\n\r\n");
    }
    assertThat(Files.readString(state.resolve("audit/refusals-000001.jsonl")))
        .containsSubsequence("login", "DENIED", "page.test", "login", "DENIED", "rebound.test");
  }

  @Test
  void aForeignPageGetsNoWebSocket() throws IOException {
    assertThat(
            hall.raw(
                String.join(
                    "\r\n",
                    "GET /api/ws HTTP/1.0",
                    "Host: localhost",
                    "Origin: http://other.test",
                    "Upgrade: websocket",
                    "Connection: Upgrade",
                    "Sec-WebSocket-Version: 13",
                    "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==",
                    "",
                    "")))
        .contains("403", "other.test");
  }

  @Test
  void allButHealthAndFilesNeedsTheToken() {
    for (String path :
        List.of("api/devices", "api/devices/L2/LEVEL", "api/report", "api/panels", "metrics")) {
      assertThat(hall.get(path).statusCode()).as(path).isEqualTo(401);
    }
    assertThat(hall.get("health").statusCode()).isEqualTo(200);
    assertThat(hall.get("").statusCode()).isEqualTo(200);
    assertThat(new Page(hall).ask("{'op':'hello'}")).contains("DENIED", "needs a token");
    assertThat(new Page(hall).ask("{'op':'hello','token':'sesame'}"))
        .contains("\"user\":\"operator\"");
  }
}
