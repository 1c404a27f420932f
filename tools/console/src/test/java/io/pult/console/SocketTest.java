package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SocketTest {
  private final Hall hall = new Hall();
  private final Page page = Page.greeted(hall, "tuner");

  @AfterEach
  void close() {
    hall.close();
  }

  @Test
  void answersEachRequestOfAListByItsId() {
    page.send(
        "[{'op':'write','id':1,'device':'L1','property':'LEVEL','value':3},{'op':'read','id':2,'device':'L1','property':'LEVEL'},"
            + "{'op':'fly','id':3},{'op':'subscribe','id':4,'device':'L1','property':'LEVEL','every':'1s','event':6}]");
    assertThat(page.next()).isEqualTo("{\"ok\":true,\"id\":1}");
    assertThat(page.next()).contains("\"value\":3", "\"id\":2");
    assertThat(page.next()).contains("BAD_PARAMETER", "\"id\":3");
    assertThat(page.next()).contains("only one of", "\"id\":4");
    assertThat(page.ask("{'op':'list','id':4}")).contains("L1");
  }

  @Test
  void aPageWithoutCreditGetsTheNewestValueAndWhatItMissed() {
    subscribe("LEVEL", ",'credit':1");
    IntStream.rangeClosed(1, 10).forEach(level -> hall.put("LEVEL", "" + level));
    assertThat(page.ask("{'op':'credit','id':1,'count':5}"))
        .contains("\"value\":10", "\"missed\":9");
    assertThat(page.ask("{'op':'cancel','id':1}")).isEqualTo("{\"ended\":true,\"id\":1}");
    assertThat(hall.clients()).allMatch(client -> client.subscriptions() == 0);
  }

  @Test
  void incrementsAddUpWhileThereIsNoCredit() {
    subscribe("STEPS", ",'credit':1");
    IntStream.rangeClosed(1, 4).forEach(steps -> hall.put("TURN", "" + steps));
    assertThat(page.ask("{'op':'credit','id':1,'count':1}"))
        .contains("\"value\":[10]", "\"missed\":0");
  }

  @Test
  void aPageThatStopsReadingSlowsNobodyAndEndsWithTheNewestValue() {
    subscribe("WAVE", "");
    int writes = 120;
    for (int i = 1; i <= writes; i++) {
      assertThat(
              hall.put("WAVE", Collections.nCopies(Lamp.POINTS, 1_000_000_000_000L + i).toString())
                  .statusCode())
          .isEqualTo(200);
    }
    int got = 0;
    double missed = 0;
    while (got + missed < writes) {
      Map<?, ?> update = (Map<?, ?>) JsonText.parse(page.next());
      got++;
      missed += (Double) update.get("missed");
      assertThat(((List<?>) update.get("value")).get(0)).isEqualTo(1e12 + got + missed);
    }
    assertThat(missed).isPositive();
  }

  @Test
  void streamsTrafficAndChangesOfState() {
    assertThat(page.ask("{'op':'trace','id':1,'link':'bus'}")).contains("opened");
    hall.send("POST", "api/devices/L1/FLASH", "");
    assertThat(
            Stream.generate(page::next)
                .filter(entry -> entry.contains("\"out\""))
                .findFirst()
                .orElseThrow())
        .contains("\"data\":\"2A\",\"text\":\"flash\"");
    Page other = Page.greeted(hall, "other");
    assertThat(other.ask("{'op':'devices','id':1}")).contains("\"state\":\"ready\"");
    hall.send("POST", "api/devices/L1/BREAK", "");
    assertThat(other.next()).contains("\"state\":\"error\"");
  }

  @Test
  void ownershipLastsUntilThePageGoes() {
    assertThat(page.ask("{'op':'write','id':1,'device':'L1','property':'CLAIM','value':1}"))
        .contains("\"ok\"");
    HttpResponse<String> refused = hall.put("CLAIM", "1");
    assertThat(refused.statusCode()).isEqualTo(409);
    assertThat(refused.body()).contains("NOT_OWNER", "tuner");
    page.socket.abort();
    Hall.patiently().until(() -> hall.put("CLAIM", "1").statusCode() == 200);
  }

  @Test
  void aSilentPageLosesItsLease() {
    try (Hall strict = new Hall(Duration.ofMillis(500), builder -> builder)) {
      Page silent = Page.greeted(strict, "silent");
      assertThat(silent.next()).contains("TIMEOUT", "lease has ended");
      assertThat(silent.next()).isEqualTo("closed 1008 TIMEOUT");
      assertThat(strict.clients()).isEmpty();
    }
  }

  @Test
  void aStoppingControllerSaysSo() {
    assertThat(page.any()).startsWith("{\"heartbeat\"");
    hall.server.close();
    assertThat(page.next()).contains("OFFLINE", "stopping");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "7",
        "{'op':'list'}",
        "{'op':'list','id':1.5}",
        "{'op':'list','id':1,'id':2}"
      })
  void aMessageThatCannotBeAnsweredEndsTheConnection(String message) {
    assertThat(page.ask(message)).startsWith("{\"error\":\"BAD_DATA\"");
    assertThat(page.next()).isEqualTo("closed 1008 BAD_DATA");
  }

  @Test
  void tooMuchAtOnceIsRefusedByName() {
    assertThat(
            page.ask(
                Collections.nCopies(Dialogue.BACKLOG_REQUESTS + 1, "{'op':'list','id':1}")
                    .toString()))
        .contains("OVERLOADED", "4096");
    assertThat(Page.greeted(hall, "large").ask(" ".repeat(Site.MAX_MESSAGE_BYTES + 1)))
        .contains("BAD_DATA", "1048576 bytes");
  }

  @Test
  void mangledJsonIsReadOrRefusedByName() {
    Random random = new Random(8);
    for (int i = 0; i < 5000; i++) {
      char[] text =
          "[{\"op\":\"write\",\"id\":1,\"params\":[true,null],\"value\":-1.5e3}]".toCharArray();
      text[random.nextInt(text.length)] = (char) random.nextInt(128);
      try {
        assertThat(
                JsonText.parse(
                    new String(
                        text, 0, random.nextBoolean() ? text.length : random.nextInt(text.length))))
            .isNotNull();
      } catch (PultException refusal) {
        assertThat(refusal.code()).isEqualTo(ErrorCode.BAD_DATA);
      }
    }
  }

  /** Opens stream 1, and takes its first value. */
  private void subscribe(String property, String more) {
    assertThat(
            page.ask(
                "{'op':'subscribe','id':1,'device':'L1','property':'"
                    + property
                    + "'"
                    + more
                    + "}"))
        .contains("\"opened\":true");
    assertThat(page.next()).contains("\"missed\":0");
  }
}
