package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.config.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * The files of a new project: the heater example under another name, and Pult's jars. The pom names
 * those by path, so no repository must have them and no cached copy can stand in for them.
 */
final class ProjectTemplate {
  private static final List<String> OWN_JARS =
      List.of("pult-api", "pult-links", "pult-runtime", "pult-testkit");
  private static final List<String> LIBRARIES =
      List.of("jspecify", "snakeyaml-engine", "jSerialComm", "slf4j-api", "logback-classic");
  private static final Pattern NAMES =
      Pattern.compile("HEATER|Heater|(?<=example[./])heater|@([\\w-]+)@");

  private final Map<String, String> texts = new TreeMap<>();
  private final Map<String, String> replacements = new HashMap<>();
  private final Map<String, Path> jars = new TreeMap<>();

  ProjectTemplate(String model) throws IOException {
    Path example = Path.of(System.getProperty("pult.examples", "examples"), "heater");
    try (Stream<Path> sources = Files.walk(example.resolve("src"))) {
      for (Path file :
          Stream.concat(
                  sources.filter(Files::isRegularFile), Stream.of(example.resolve("pult.yaml")))
              .toList()) {
        texts.put(example.relativize(file).toString().replace('\\', '/'), TextFile.read(file));
      }
    }
    texts.put("pom.xml", resource("pom.xml"));
    texts.put("README.md", resource("README.md"));
    texts.put(".gitignore", "target/\n");
    for (String artifact : OWN_JARS) {
      jars.put("lib/" + artifact + ".jar", jar(artifact));
    }
    for (String artifact : Stream.concat(LIBRARIES.stream(), Stream.of("pult-api")).toList()) {
      replacements.put(
          "@" + artifact + "@",
          jar(artifact)
              .getFileName()
              .toString()
              .substring(artifact.length() + 1)
              .replaceFirst("\\.jar$", ""));
    }
    String lower = model.toLowerCase(Locale.ROOT);
    replacements.put("@name@", lower.replace('_', '-'));
    replacements.put("HEATER", model);
    replacements.put("Heater", className(lower));
    replacements.put("heater", SourceVersion.isKeyword(lower) ? lower + "model" : lower);
  }

  /** By their paths in the project. */
  Map<String, byte[]> files() throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    texts.forEach(
        (path, text) -> files.put(rename(path), rename(text).getBytes(StandardCharsets.UTF_8)));
    for (Map.Entry<String, Path> jar : jars.entrySet()) {
      files.put(jar.getKey(), Files.readAllBytes(jar.getValue()));
    }
    return files;
  }

  /** A name such as CLOCK must not hide a class that the sources use. */
  private String className(String lower) {
    String camel =
        Stream.of(lower.split("_+"))
            .map(word -> Names.upper(word.substring(0, 1)) + word.substring(1))
            .collect(Collectors.joining());
    Pattern used = Pattern.compile("\\b(Simulated)?" + camel + "\\b");
    boolean taken =
        !camel.equals("Heater")
            && texts.entrySet().stream()
                .anyMatch(
                    file ->
                        file.getKey().endsWith(".java") && used.matcher(file.getValue()).find());
    return taken ? camel + "Unit" : camel;
  }

  private String rename(String text) {
    return NAMES
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(replacements.getOrDefault(found.group(), found.group())));
  }

  /** The package has its libraries in lib, and the test kit beside them. */
  private static Path jar(String artifact) throws IOException {
    Path home;
    try {
      home =
          Path.of(ProjectTemplate.class.getProtectionDomain().getCodeSource().getLocation().toURI())
              .resolve("../..")
              .normalize();
    } catch (URISyntaxException e) {
      throw new IOException("cannot tell where Pult is installed", e);
    }
    try (Stream<Path> files =
        Files.list(home.resolve(artifact.equals("pult-testkit") ? "testkit" : "lib"))) {
      return files
          .filter(
              file ->
                  file.getFileName().toString().matches(Pattern.quote(artifact) + "-\\d.*\\.jar"))
          .findFirst()
          .orElseThrow(() -> new IOException("the package in " + home + " lacks " + artifact));
    }
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = ProjectTemplate.class.getResourceAsStream("/new-model/" + name)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
