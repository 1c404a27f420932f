package io.pult.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginLoadingTest {
  private static final String HERE = PluginLoadingTest.class.getName() + "$";

  /** A sound model; the others spoil it. */
  public static class Lamp implements DeviceModel<Bench.Wire> {
    @Override
    public void define(Model<Bench.Wire> model) {
      model.name("LAMP");
    }
  }

  public static final class SecondLamp extends Lamp {}

  public static final class WrongRange extends Lamp {
    @Override
    public void define(Model<Bench.Wire> model) {
      model.setting(Property.bitSet8("LEVEL").range(0, 300));
    }
  }

  public static final class Thrower extends Lamp {
    public Thrower() {
      throw new IllegalStateException("no licence");
    }
  }

  private String plugins;
  private String config;
  private String state;

  @BeforeEach
  void writePlugins(@TempDir Path folder) throws IOException {
    Path jars = Files.createDirectory(folder.resolve("plugins"));
    Files.writeString(jars.resolve("a-corrupt.jar"), "this is no jar");
    jar(
        jars.resolve("b-faulty.jar"),
        HERE + "WrongRange",
        HERE + "Thrower",
        "lab.Missing",
        "lab.Garbage",
        "java.lang.String");
    jar(jars.resolve("c-lamp.jar"), HERE + "Lamp");
    jar(jars.resolve("d-again.jar"), HERE + "SecondLamp");
    plugins = jars.toString();
    state = folder.resolve("state").toString();
    config =
        Files.writeString(
                folder.resolve("lab.yaml"),
                "links: {wire: {url: 'sim:wire'}}\ndevices: {L1: {model: LAMP, link: wire}}\n")
            .toString();
  }

  @Test
  void checkNamesEachBadPlugInAndLoadsTheRest() {
    Run check = Run.of("check", config, "--plugins", plugins);
    assertThat(check.status()).as(check.errors()).isZero();
    assertThat(check.lines()).anyMatch(line -> line.contains("LAMP"));
    assertSkipped(check);
  }

  @Test
  void serveNamesThemTooAndServesTheRest() {
    Run serve =
        Run.of("serve", config, "--plugins", plugins, "--port", "0", "--state", state)
            .awaitOutput("listening on");
    assertThat(serve.interrupt().status()).isZero();
    assertThat(serve.lines().get(0)).contains("1 device");
    assertSkipped(serve);
  }

  private static void assertSkipped(Run run) {
    assertThat(run.errors())
        .contains("plug-in a-corrupt.jar is skipped")
        .contains(
            "WrongRange in b-faulty.jar is skipped: property LEVEL: its range does not fit a BitSet8")
        .containsPattern("Thrower in b-faulty.jar is skipped: .*no licence")
        .contains(
            "lab.Missing in b-faulty.jar is skipped",
            "lab.Garbage in b-faulty.jar is skipped",
            "java.lang.String in b-faulty.jar is skipped")
        .contains(
            "SecondLamp in d-again.jar is skipped: duplicate: the model LAMP is loaded already")
        .doesNotContain("c-lamp.jar", "\tat ");
  }

  private static void jar(Path file, String... models) throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + DeviceModel.class.getName()));
      jar.write(String.join("\n", models).getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new JarEntry("lab/Garbage.class"));
      jar.write(new byte[] {1, 2, 3, 4, 5, 6, 7, 8});
    }
  }
}
