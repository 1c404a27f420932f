package io.pult.runtime;

import io.pult.api.Names;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * The models and link types at hand. A faulty or duplicate one is named in {@link #problems} and
 * skipped.
 */
public final class Plugins {
  private static final int MAX_SERVICE_FILE = 65_536;

  private final Map<String, LinkType<?>> linkTypes = new TreeMap<>();
  private final Map<String, ModelType> models = new TreeMap<>();
  private final List<String> problems = new ArrayList<>();

  private Plugins() {}

  /** Those of the class path. */
  public static Plugins load() {
    Plugins plugins = linksOnly();
    plugins.addServices(DeviceModel.class, plugins::add);
    return plugins;
  }

  /** Those of the class path, and of the jars in a folder. */
  public static Plugins load(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new IOException("there is no plug-in folder " + folder);
    }
    List<Path> jars;
    try (Stream<Path> files = Files.list(folder)) {
      jars =
          files
              .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
              .sorted()
              .toList();
    }
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = jars.get(i).toUri().toURL();
    }
    // One loader for the folder, so that plug-ins can share libraries and link types.
    ClassLoader loader = new URLClassLoader(urls, Plugins.class.getClassLoader());
    Plugins plugins = load();
    jars.forEach(jar -> plugins.addFromJar(jar, loader, LinkType.class, plugins::add));
    jars.forEach(jar -> plugins.addFromJar(jar, loader, DeviceModel.class, plugins::add));
    if (jars.isEmpty()) {
      plugins.problems.add("the plug-in folder " + folder + " holds no jar");
    }
    return plugins;
  }

  /**
   * Just these models, on the class path's link types. A given link type replaces the one with the
   * same API.
   *
   * @throws IllegalArgumentException naming a wrong declaration
   */
  public static Plugins of(
      List<? extends LinkType<?>> linkTypes, List<? extends DeviceModel<?>> models) {
    Plugins plugins = linksOnly();
    for (LinkType<?> type : linkTypes) {
      plugins.linkTypes.values().removeIf(other -> other.api().equals(type.api()));
      plugins.add(type);
    }
    models.forEach(plugins::add);
    return plugins;
  }

  /** The model of a name, in any case. */
  public Optional<ModelType> model(String name) {
    return Optional.ofNullable(models.get(Names.upper(name)));
  }

  public List<ModelType> models() {
    return List.copyOf(models.values());
  }

  public List<LinkType<?>> linkTypes() {
    return List.copyOf(linkTypes.values());
  }

  /** One line for each plug-in that was skipped. */
  public List<String> problems() {
    return problems.stream().distinct().toList();
  }

  private static Plugins linksOnly() {
    Plugins plugins = new Plugins();
    plugins.addServices(LinkType.class, plugins::add);
    return plugins;
  }

  private void add(LinkType<?> type) {
    if (linkTypes.containsKey(type.name())
        || linkTypes.values().stream().anyMatch(other -> other.api().equals(type.api()))) {
      throw new IllegalArgumentException(
          "duplicate: the link type " + type.name() + " is loaded already");
    }
    linkTypes.put(type.name(), type);
  }

  private void add(DeviceModel<?> model) {
    Class<?> api = linkApi(model.getClass());
    LinkType<?> linkType =
        linkTypes.values().stream()
            .filter(type -> type.api().equals(api))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("no link type offers " + api.getName()));
    ModelType type = new ModelType(model, linkType);
    ModelType first = models.putIfAbsent(type.name(), type);
    if (first != null) {
      throw new IllegalArgumentException(
          "duplicate: the model "
              + type.name()
              + " is loaded already, from "
              + first.implementation().getName());
    }
  }

  /** The L of {@code DeviceModel<L>}. */
  private static Class<?> linkApi(Class<?> model) {
    for (Class<?> type = model; type != null; type = type.getSuperclass()) {
      for (java.lang.reflect.Type implemented : type.getGenericInterfaces()) {
        if (implemented instanceof ParameterizedType generic
            && generic.getRawType().equals(DeviceModel.class)
            && generic.getActualTypeArguments()[0] instanceof Class<?> api) {
          return api;
        }
      }
    }
    throw new IllegalArgumentException(
        "a model must be a class that names its link, as in: implements DeviceModel<MilLink>");
  }

  private <T> void addServices(Class<T> service, Consumer<T> add) {
    Iterator<ServiceLoader.Provider<T>> providers =
        ServiceLoader.load(service, Plugins.class.getClassLoader()).stream().iterator();
    for (int faults = 0; faults < 100; ) {
      try {
        if (!providers.hasNext()) {
          return;
        }
        ServiceLoader.Provider<T> provider = providers.next();
        attempt(provider.type().getName(), () -> add.accept(provider.get()));
      } catch (ServiceConfigurationError | LinkageError e) {
        faults++;
        skip("on the class path", e);
      }
    }
  }

  /**
   * Reads a jar's service file itself: ServiceLoader would pass over a second copy of a class in
   * silence.
   */
  private <T> void addFromJar(Path path, ClassLoader loader, Class<T> service, Consumer<T> add) {
    String jarName = path.getFileName().toString();
    attempt(
        jarName,
        () -> {
          try (JarFile jar = new JarFile(path.toFile())) {
            JarEntry entry = jar.getJarEntry("META-INF/services/" + service.getName());
            String text =
                entry == null
                    ? ""
                    : new String(
                        jar.getInputStream(entry).readNBytes(MAX_SERVICE_FILE),
                        StandardCharsets.UTF_8);
            text.replace("\uFEFF", "")
                .lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(name -> !name.isEmpty())
                .distinct()
                .forEach(
                    name ->
                        attempt(
                            name + " in " + jarName,
                            () ->
                                add.accept(
                                    loader
                                        .loadClass(name)
                                        .asSubclass(service)
                                        .getConstructor()
                                        .newInstance())));
          }
        });
  }

  private void attempt(String plugin, Loading loading) {
    try {
      loading.run();
    } catch (IOException
        | ReflectiveOperationException
        | RuntimeException
        | LinkageError
        | ServiceConfigurationError
        | AssertionError
        | StackOverflowError e) {
      skip(plugin, e);
    }
  }

  private void skip(String plugin, Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0;
        depth < 8 && !(cause instanceof IllegalArgumentException) && cause.getCause() != null;
        depth++) {
      cause = cause.getCause();
    }
    problems.add(
        Names.printable(
            "plug-in "
                + plugin
                + " is skipped: "
                + (cause instanceof IllegalArgumentException
                    ? cause.getMessage()
                    : cause.toString())));
  }

  private interface Loading {
    void run() throws IOException, ReflectiveOperationException;
  }
}
