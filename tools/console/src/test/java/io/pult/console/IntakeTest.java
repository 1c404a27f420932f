package io.pult.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.runtime.Limits;
import io.pult.runtime.access.Security;
import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class IntakeTest {
  private final Hall hall =
      new Hall(
          Limits.DEFAULT
              .withLease(Hall.PATIENCE)
              .withTotals(new Limits.Totals(9, 9, Hall.PATIENCE, 9, 100_000)),
          Security.DEFAULT,
          builder -> builder);

  @AfterEach
  void close() {
    hall.close();
  }

  @Test
  void anUnfinishedBodyCountsAgainstTheMemoryOfAllClientsUntilItsClientGoes() throws IOException {
    String head =
        "PUT /api/devices/L1/POWER HTTP/1.1\r\nHost: localhost\r\nContent-Length: 900000\r\n\r\n";
    Socket holder = hall.socket(head + " ".repeat(90_000));
    Hall.patiently().until(() -> hall.controller.memory().used() > 80_000);
    assertThat(hall.raw(head + " ".repeat(40_000)))
        .startsWith("HTTP/1.1 429")
        .contains("for large requests and replies are in use");
    assertThat(hall.get("api/devices").statusCode()).isEqualTo(200);
    holder.close();
    Hall.patiently().until(() -> hall.controller.memory().used() == 0);
  }

  @Test
  void aHelloMustBeSmall() {
    Page page = new Page(hall);
    page.socket.sendText(" ".repeat(Intake.BEFORE_LOGIN_BYTES + 1), false).join();
    assertThat(page.next()).contains("a hello may have 49152 bytes at most");
  }
}
