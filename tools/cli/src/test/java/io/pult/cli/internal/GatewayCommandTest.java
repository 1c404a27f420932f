package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What ends before a pvAccess socket is opened. The gateway's own tests run confined. */
class GatewayCommandTest {
  @TempDir Path folder;

  @Test
  void theListNamesEachPvAndWhatIsNotServed() throws IOException {
    try (Served lab = new Served(folder)) {
      assertThat(
              lab.pult("gateway pva --list").lines().stream()
                  .map(line -> line.replaceAll("  +", " | ")))
          .contains(
              "B1:GEAR | NTEnum | get, monitor, put",
              "B2:CURRENT:Vn | NTScalar double | get, monitor, put",
              "B1:HEAT | NTScalar int | put 1 to call",
              "B1:SUM | not served: it needs parameters");
      assertThat(lab.pult("gateway ca --list").errors()).contains("there is only pva");
      assertThat(lab.pult("gateway pva --list --vacc 3").status()).isEqualTo(2);
      assertThat(lab.pult("gateway pva --list --bind ::1").errors()).contains("IPv4");
    }
  }
}
