package io.pult.console;

import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.pult.api.DeviceInfo;
import io.pult.json.internal.JsonObject;
import io.pult.runtime.Controller;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The console's own files, uPlot's, and the panels that models bring along. Reading blocks. */
final class Assets {
  private static final String OWN = "io/pult/console/web/";
  private static final String UPLOT = "META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String PANELS = "pult/panels/";

  /** No part begins with a dot, so a path cannot leave its folder. */
  private static final Pattern PART = Pattern.compile("\\w[\\w.-]*");

  private static final Pattern IMPORT_MAP =
      Pattern.compile("<script type=\"importmap\">(.*?)</script>");
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml",
          "png",
          "image/png");

  private final Controller controller;

  Assets(Controller controller) {
    this.controller = controller;
  }

  /** The file of a path, or 304 if the client's tag is the file's, or 404. */
  FullHttpResponse get(List<String> path, @Nullable String clientTag) {
    String name = path.isEmpty() ? "index.html" : path.get(path.size() - 1);
    String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    URL url = path.stream().allMatch(PART.asMatchPredicate()) ? find(path) : null;
    if (url == null || type == null) {
      return Responses.noRoute(path);
    }
    byte[] bytes = read(url);
    String tag = '"' + digest(bytes) + '"';
    FullHttpResponse response =
        tag.equals(clientTag)
            ? Responses.of(HttpResponseStatus.NOT_MODIFIED, type, new byte[0])
            : Responses.of(HttpResponseStatus.OK, type, bytes);
    response
        .headers()
        .set(HttpHeaderNames.ETAG, tag)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-cache");
    if (path.isEmpty()) {
      response.headers().set(HttpHeaderNames.CONTENT_SECURITY_POLICY, pagePolicy(bytes));
    }
    return response;
  }

  /** The models in use that have a panel, each with the address of its module. */
  JsonObject panels() {
    JsonObject panels = new JsonObject();
    models()
        .forEach(
            (model, loader) -> {
              String file = model.toLowerCase(Locale.ROOT) + ".js";
              panels.putIf(
                  loader.getResource(PANELS + file) != null, model, "panels/" + model + "/" + file);
            });
    return new JsonObject().put("panels", panels);
  }

  private @Nullable URL find(List<String> path) {
    ClassLoader own = Assets.class.getClassLoader();
    if (path.isEmpty()) {
      return own.getResource(OWN + "index.html");
    }
    return switch (path.get(0)) {
      case "console" -> own.getResource(OWN + rest(path, 1));
      case "uplot" -> own.getResource(UPLOT + rest(path, 1));
      case "panels" -> {
        ClassLoader loader = path.size() > 2 ? models().get(path.get(1)) : null;
        yield loader == null ? null : loader.getResource(PANELS + rest(path, 2));
      }
      default -> null;
    };
  }

  private Map<String, ClassLoader> models() {
    Map<String, ClassLoader> loaders = new TreeMap<>();
    for (DeviceInfo device : controller.devices()) {
      loaders.computeIfAbsent(
          device.model(),
          model -> controller.model(device.name()).implementation().getClassLoader());
    }
    return loaders;
  }

  private static String rest(List<String> path, int from) {
    return String.join("/", path.subList(from, path.size()));
  }

  /** The page's import map is its one inline script, and is allowed by its hash. */
  private static String pagePolicy(byte[] page) {
    String map =
        IMPORT_MAP
            .matcher(new String(page, StandardCharsets.UTF_8))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    return Responses.POLICY
        + "; script-src 'self' 'sha256-"
        + digest(map.getBytes(StandardCharsets.UTF_8))
        + "'; style-src 'self'; img-src 'self'; connect-src 'self'; require-trusted-types-for 'script'";
  }

  private static byte[] read(URL url) {
    try (InputStream in = url.openStream()) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String digest(byte[] bytes) {
    try {
      return Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
