package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.client.Facility;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyControllersTest {
  @TempDir Path folder;
  private Hall north;
  private Hall south;
  private String both;

  @BeforeEach
  void start() throws IOException {
    north = new Hall(folder, "north", "", "N1", "TWIN");
    south = new Hall(folder, "south", "", "S1", "TWIN");
    both = north.address + "," + south.address;
  }

  @AfterEach
  void stop() {
    north.close();
    south.close();
  }

  @Test
  void aShellFindsEachDeviceByNameFromAFile() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("controllers"),
            "\uFEFF# the halls\r\n" + north.address + "\r\n" + south.address + " # south\r\n");
    Run shell =
        new Run(
            new ByteArrayInputStream(
                "set n1 speed 1\nset s1 speed 2\nstatus --controller south\nget s2 speed\n"
                    .getBytes(StandardCharsets.UTF_8)),
            Map.of("PULT_SERVER", "@" + file),
            "shell",
            "--timeout",
            "60");
    assertThat(shell.errors()).contains("NO_DEVICE", "did you mean S1?");
    assertThat(shell.lines().get(0)).startsWith("south: Pult");
    assertThat(north.pult("get n1 speed").lines()).containsExactly("1 rpm");
    assertThat(south.pult("get s1 speed").lines()).containsExactly("2 rpm");

    Files.writeString(file, north.address + "\nno address\n");
    assertThat(Hall.pult("list", "@" + file).errors()).contains("controllers:2");
  }

  @Test
  void aGatewayOffersTheDevicesOfEveryController() throws IOException {
    try (Hall east = new Hall(folder, "east", "", "E1")) {
      assertThat(Hall.pult("gateway pva --list", north.address + "," + east.address).lines())
          .anyMatch(line -> line.startsWith("N1:SPEED "))
          .anyMatch(line -> line.startsWith("E1:SPEED "));
    }
  }

  @Test
  void aDuplicateNameIsRefusedUntilItsControllerIsNamed() {
    Run list = Hall.pult("list", both);
    assertThat(list.status()).isEqualTo(1);
    assertThat(list.lines()).hasSize(5);
    assertThat(list.errors()).contains("TWIN is a duplicate name", north.address, south.address);
    try (Facility facility =
        Facility.of(
            List.of(north.address, south.address),
            client -> client.timeout(Duration.ofMinutes(1)))) {
      assertThat(facility.list().problems()).isEmpty();
      assertThatThrownBy(() -> facility.property("twin", "SPEED"))
          .hasMessageContaining("duplicate");
    }
    assertThat(Hall.pult("set twin speed 9 --controller south", both).status()).isZero();
    assertThat(south.pult("get twin speed").lines()).containsExactly("9 rpm");
  }

  @Test
  void aDeadControllerLosesItsClaimToANameThatAnotherHas() {
    try (Facility facility =
        Facility.of(
            List.of(north.address, south.address),
            client -> client.timeout(Duration.ofMinutes(1)))) {
      assertThat(facility.list().locations()).hasSize(4);
      north.close();
      facility.property("TWIN", "SPEED").write(4);
    }
    assertThat(south.pult("get twin speed").lines()).containsExactly("4 rpm");
  }

  @Test
  void aSilentControllerHoldsUpNoOtherAndIsNamed() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + silent.getLocalPort();
      // Waiting for it would outlast the test's own limit.
      Run set =
          Run.of(
              "set",
              "n1",
              "speed",
              "3",
              "--timeout",
              "10min",
              "--server",
              address + "," + north.address);
      assertThat(set.status()).isZero();
      assertThat(set.errors()).contains("no answer from " + address);
    }
  }

  @Test
  void aNameThatMayBeOnADeadControllerIsNotCalledUnknown() {
    south.close();
    Run get = Hall.pult("get s1 speed", both);
    assertThat(get.status()).isEqualTo(3);
    assertThat(get.errors()).contains("incomplete", south.address);
    assertThat(Hall.pult("list --json", both).lines())
        .singleElement()
        .asString()
        .contains("\"controller\":\"north\"", "\"error\":\"OFFLINE\"");
  }
}
