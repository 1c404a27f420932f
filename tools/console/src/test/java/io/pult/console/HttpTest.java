package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpTest {
  private final Hall hall = new Hall();

  @AfterEach
  void close() {
    hall.close();
  }

  @Test
  void writesAndReadsInTheJsonOfTheCommandLine() {
    assertThat(hall.put("level", "12").body()).isEqualTo("{\"ok\":true}\n");
    assertThat(hall.get("api/devices/l1/level").body())
        .matches(
            "\\{\"device\":\"L1\",\"property\":\"LEVEL\",\"value\":12,\"quality\":\"good\",\"time\":\"[-0-9T:.]{26}Z\"}\n");
    assertThat(hall.clients()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      LEVEL           | {"value": 7}              | LEVEL           | "value":7,
      LEVEL           | "0x1C"                    | LEVEL           | "value":28,
      LEVEL           | true                      | LEVEL           | "value":1,
      COLOUR          | "green"                   | COLOUR          | "value":"green"
      LABEL           | "<b>ü</b>"                | LABEL           | "value":"<b>\\u00FC</b>"
      CURRENT?vacc=3  | 1.5                       | CURRENT?vacc=3  | "value":1.5,
      CURRENT         | {"value": -2, "vacc": 15} | CURRENT?vacc=15 | "value":-2,
      LEVEL           | 0                         | SIDE?params=right | "value":11,
      """)
  void takesEachFormOfData(String written, String body, String read, String expected) {
    assertThat(hall.put(written, body).statusCode()).isEqualTo(200);
    assertThat(hall.get("api/devices/L1/" + read).body()).contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET    | L2/LEVEL            | ''          | 404 | NO_DEVICE     | L1
      GET    | L1/LEVL             | ''          | 404 | NO_PROPERTY   | LEVEL
      PUT    | L1/LEVEL            | 1001        | 400 | BAD_DATA      | 0 to 1000
      PUT    | L1/LEVEL            | ''          | 400 | BAD_DATA      | empty
      PUT    | L1/LEVEL            | null        | 400 | BAD_DATA      | NaN
      PUT    | L1/LEVEL            | 1 2         | 400 | BAD_DATA      | one JSON value
      PUT    | L1/LEVEL            | [[[[[[1]]]]]] | 400 | BAD_DATA    | nested
      PUT    | L1/LEVEL            | {"value":   | 400 | BAD_DATA      | line 1
      PUT    | L1/LEVEL            | {"valeu":1} | 400 | BAD_PARAMETER | value
      PUT    | L1/LEVEL            | {"value":1,"device":"L2"} | 400 | BAD_PARAMETER | twice
      PUT    | L1/CURRENT          | 1           | 400 | BAD_PARAMETER | vacc
      GET    | L1/CURRENT?vac=1    | ''          | 400 | BAD_PARAMETER | vacc
      GET    | L1/CURRENT?vacc=16  | ''          | 400 | BAD_PARAMETER | 0 to 15
      GET    | L1/LEVEL?timeout=2  | ''          | 400 | BAD_PARAMETER | unit
      GET    | L1/FLASH            | ''          | 405 | WRONG_CLASS   | only POST
      DELETE | L1/LEVEL            | ''          | 405 | WRONG_CLASS   | only GET, HEAD, PUT
      POST   | L1/BREAK            | ''          | 502 | HARDWARE      | filament
      """)
  void refusesByNameWithAFittingStatus(
      String method, String path, String body, int status, String name, String cause) {
    HttpResponse<String> response = hall.send(method, "api/devices/" + path, body);
    assertThat(response.body()).startsWith("{\"error\":\"" + name + "\"").contains(cause);
    assertThat(response.statusCode()).isEqualTo(status);
  }

  @Test
  void getTakesNothingAway() {
    hall.put("TURN", "5");
    assertThat(hall.get("api/devices/L1/STEPS").headers().firstValue("allow")).contains("POST");
    assertThat(hall.send("POST", "api/devices/L1/STEPS", "").body()).contains("\"value\":[5]");
  }

  @Test
  void listsDescribesAndReports() {
    assertThat(hall.get("api/devices").body()).contains("\"device\":\"L1\"", "\"state\":\"ready\"");
    assertThat(hall.get("api/devices/L1").body()).contains("\"names\":[\"red\",\"green\"]");
    assertThat(hall.get("api/report").body())
        .contains("\"controller\":\"hall\"", "\"link\":\"bus\"");
    assertThat(hall.get("api/report/L1").body()).contains("\"eqms\"");
    assertThat(hall.get("api/nothing").statusCode()).isEqualTo(404);
  }

  @Test
  void aCommandBehindABusyLinkEndsByItsDeadlineOrWithItsClient() throws IOException {
    try (Socket holder =
        hall.socket("POST /api/devices/L1/HOLD?timeout=1min HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      hall.lamp.held.join();
      assertThat(hall.send("POST", "api/devices/L1/FLASH?timeout=20ms", "").statusCode())
          .isEqualTo(504);
      holder.shutdownOutput();
      Hall.patiently().until(() -> hall.clients().isEmpty());
    }
  }

  @Test
  void answersPipelinedRequestsInOrder() throws IOException {
    assertThat(
            hall.raw(
"""
POST /api/devices/L1/FLASH HTTP/1.1
Host: localhost

HEAD /api/devices HTTP/1.1
Host: localhost

GET /health HTTP/1.1
Host: localhost
Connection: close

"""
                    .replace("\n", "\r\n")))
        .containsSubsequence("200 OK", "{\"ok\":true}", "200 OK", "200 OK", "\"status\":\"ok\"")
        .doesNotContain("LAMP");
  }

  @Test
  void namesWhatIsWrongWithARequestThatItCannotRead() throws IOException {
    assertThat(hall.raw("hello\r\n\r\n")).contains("400", "BAD_DATA");
    assertThat(hall.raw("GET /%zz HTTP/1.0\r\nHost: localhost\r\n\r\n"))
        .contains("400", "hex digits");
    for (String expect : List.of("", "Expect: 100-continue\r\n")) {
      assertThat(
              hall.raw(
                  "PUT /api/devices/L1/WAVE HTTP/1.1\r\nHost: localhost\r\n"
                      + expect
                      + "Content-Length: 1048577\r\n\r\n"))
          .contains("413", "OVERLOADED", "1048576 bytes");
    }
  }

  @Test
  void limitsConnectionsAndClosesIdleOnes() throws IOException {
    try (Hall small = new Hall(Hall.PATIENCE, builder -> builder.maxConnections(1))) {
      assertThat(small.get("health").statusCode()).isEqualTo(200);
      assertThat(small.raw("")).contains("429", "1 connections, which is the limit");
    }
    try (Hall hasty =
        new Hall(Hall.PATIENCE, builder -> builder.idleTimeout(Duration.ofMillis(50)))) {
      assertThat(hasty.raw("GET / HT")).isEmpty();
    }
  }

  @Test
  void healthAndMetricsShowADeviceInError() {
    assertThat(hall.get("health?strict").body()).contains("\"status\":\"ok\"");
    assertThat(hall.get("metrics").body())
        .contains(
            "pult_device_errors{device=\"L1\",link=\"bus\",model=\"LAMP\"} 0.0",
            "pult_link_state{link=\"bus\",state=\"up\"} 1.0",
            "jvm_memory_used_bytes");
    hall.send("POST", "api/devices/L1/BREAK", "");
    Hall.patiently()
        .untilAsserted(
            () ->
                assertThat(hall.get("metrics").body())
                    .contains(
                        "pult_devices{link=\"bus\",model=\"LAMP\",state=\"error\"} 1.0",
                        "pult_http_responses_total{status=\"502\"} 1.0")
                    .containsPattern("pult_eqm_failures_total\\{eqm=\"call BREAK.*} 1.0"));
    assertThat(hall.get("api/errors").body()).contains("filament", "\"device\":\"L1\"");
    assertThat(hall.get("health").statusCode()).isEqualTo(200);
    assertThat(hall.get("health").body())
        .contains("\"status\":\"degraded\"", "\"devicesWorking\":0");
    assertThat(hall.get("health?strict").statusCode()).isEqualTo(503);
  }

  @Test
  void servesThePageAndPanelsButNoOtherResource() throws IOException {
    assertThat(hall.get("").headers().firstValue("content-security-policy").orElseThrow())
        .contains("default-src 'none'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
    assertThat(hall.get("uplot/uPlot.esm.js").body()).contains("uPlot");
    assertThat(hall.get("api/panels").body()).contains("\"LAMP\":\"panels/LAMP/lamp.js\"");
    String tag = hall.get("panels/LAMP/lamp.js").headers().firstValue("etag").orElseThrow();
    assertThat(hall.get("panels/LAMP/lamp.js", "If-None-Match", tag).statusCode()).isEqualTo(304);
    for (String path :
        List.of(
            "/console/../web/index.html",
            "/console/%2e%2e%2fweb/index.html",
            "/panels/LAMP",
            "/panels/X/lamp.js",
            "/console")) {
      assertThat(hall.raw("GET " + path + " HTTP/1.0\r\nHost: localhost\r\n\r\n"))
          .startsWith("HTTP/1.1 404");
    }
  }
}
