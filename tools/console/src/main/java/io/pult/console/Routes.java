package io.pult.console;

import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.pult.api.Action;
import io.pult.api.ControllerReport;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceState;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.json.internal.JsonObject;
import io.pult.runtime.Session;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers one HTTP request. */
final class Routes {
  private static final String BEARER = "Bearer ";
  private static final List<String> QUERY_KEYS = List.of("params", "vacc", "timeout");
  private static final List<String> HISTORY_KEYS =
      List.of("params", "vacc", "since", "until", "limit", "continued");

  private final Site site;
  private final SocketChannel channel;

  /** The session of the request that is being served. It ends with that request. */
  private @Nullable Session session;

  Routes(Site site, SocketChannel channel) {
    this.site = site;
    this.channel = channel;
  }

  /** Throws a refusal, or completes on any thread. The request is not needed after this returns. */
  CompletableFuture<FullHttpResponse> serve(FullHttpRequest request) {
    QueryStringDecoder uri = new QueryStringDecoder(request.uri());
    List<String> path =
        Arrays.stream(uri.path().split("/", -1)).filter(part -> !part.isEmpty()).toList();
    String first = path.isEmpty() ? "" : path.get(0);
    boolean property = path.size() == 4 && first.equals("api") && path.get(1).equals("devices");
    if (!property && !isGet(request)) {
      return now(
          Responses.notAllowed(
              "GET, HEAD", ErrorCode.WRONG_CLASS.because("this address takes only GET")));
    } else if (path.equals(List.of("health"))) {
      site.guard.checkOrigin(channel, request.headers());
      return now(health(uri.parameters().containsKey("strict")));
    } else if (!first.equals("api") && !path.equals(List.of("metrics"))) {
      String tag = request.headers().get(HttpHeaderNames.IF_NONE_MATCH);
      return later(() -> site.assets.get(path, tag));
    }
    site.guard.checkOrigin(channel, request.headers());
    Session client;
    try {
      client = site.connect("http", token(request), channel, () -> {});
      session = client;
    } catch (PultException denied) {
      return now(Responses.unauthorized(denied));
    }
    if (property) {
      return property(request, path.get(2), path.get(3), uri, client);
    } else if (path.size() == 4 && path.get(1).equals("history")) {
      Map<String, Object> fields = query(uri, HISTORY_KEYS);
      fields.putAll(Map.of("device", path.get(2), "property", path.get(3)));
      return ask(new Ask(Op.HISTORY, fields), client);
    }
    String device = path.size() == 3 ? path.get(2) : "";
    return switch (String.join("/", path.subList(0, device.isEmpty() ? path.size() : 2))
        + (device.isEmpty() ? "" : "/*")) {
      case "metrics" -> {
        client.catalog().requireReadingAll("the metrics");
        yield later(
            () ->
                Responses.of(
                    HttpResponseStatus.OK,
                    "text/plain; version=0.0.4; charset=utf-8",
                    site.scrape().getBytes(StandardCharsets.UTF_8)));
      }
      case "api/panels" -> later(() -> Responses.json(HttpResponseStatus.OK, site.assets.panels()));
      case "api/devices" -> ask(new Ask(Op.LIST, Map.of()), client);
      case "api/devices/*" -> ask(new Ask(Op.DESCRIBE, Map.of("device", device)), client);
      case "api/errors" -> ask(new Ask(Op.ERRORS, Map.of()), client);
      case "api/report" -> ask(new Ask(Op.REPORT, Map.of()), client);
      case "api/report/*" -> ask(new Ask(Op.REPORT, Map.of("device", device)), client);
      default -> now(Responses.noRoute(path));
    };
  }

  /** A client that waits for its answer is not silent. */
  void renew() {
    if (session != null) {
      session.touch();
    }
  }

  void release() {
    if (session != null) {
      session.close();
      session = null;
    }
  }

  private CompletableFuture<FullHttpResponse> property(
      FullHttpRequest request,
      String device,
      String property,
      QueryStringDecoder uri,
      Session client) {
    Map<String, Op> methods = methods(client.catalog().describe(device).forms(property));
    Op op = methods.get(request.method().name());
    if (op == null) {
      String allowed = String.join(", ", methods.keySet());
      return now(
          Responses.notAllowed(
              allowed,
              ErrorCode.WRONG_CLASS.because(
                  Names.upper(property)
                      + " of "
                      + Names.upper(device)
                      + " takes no "
                      + Names.printable(request.method().name())
                      + ", only "
                      + allowed)));
    }
    Map<String, Object> fields = query(uri, QUERY_KEYS);
    fields.put("device", device);
    fields.put("property", property);
    String body = request.content().toString(StandardCharsets.UTF_8);
    if (op == Op.WRITE || !body.isBlank()) {
      Object json = JsonText.parse(body);
      Map<?, ?> given = json instanceof Map<?, ?> map ? map : Map.of("value", json);
      given.forEach((key, value) -> add(fields, String.valueOf(key), value));
    }
    return ask(new Ask(op, fields), client);
  }

  /** A read that takes its value away changes state, so it is a POST. */
  private static Map<String, Op> methods(List<PropertyInfo> forms) {
    Map<String, Op> methods = new TreeMap<>();
    for (PropertyInfo form : forms) {
      switch (Action.of(form.propertyClass())) {
        case READ ->
            (form.consuming() ? List.of("POST") : List.of("GET", "HEAD"))
                .forEach(method -> methods.put(method, Op.READ));
        case WRITE -> methods.put("PUT", Op.WRITE);
        case CALL -> methods.put("POST", Op.CALL);
      }
    }
    return methods;
  }

  private static Map<String, Object> query(QueryStringDecoder uri, List<String> keys) {
    Map<String, Object> fields = new HashMap<>();
    uri.parameters()
        .forEach(
            (key, values) -> {
              if (!keys.contains(key)) {
                throw ErrorCode.BAD_PARAMETER.because(
                    "a query takes " + String.join(", ", keys) + ", not " + Names.quote(key));
              }
              values.forEach(
                  value ->
                      add(
                          fields,
                          key,
                          key.equals("params") ? List.of(value.split(",", -1)) : value));
            });
    return fields;
  }

  private static void add(Map<String, Object> fields, String key, Object value) {
    if (fields.put(key, value) != null) {
      throw ErrorCode.BAD_PARAMETER.because(Names.quote(key) + " is given twice");
    }
  }

  private CompletableFuture<FullHttpResponse> ask(Ask ask, Session client) {
    CompletableFuture<FullHttpResponse> response = new CompletableFuture<>();

    Operations.serve(
        client,
        ask,
        new Operations.Answer() {
          @Override
          public void done(JsonObject json) {
            response.complete(Responses.json(HttpResponseStatus.OK, json));
          }

          @Override
          public void failed(PultException failure) {
            response.complete(Responses.error(failure));
          }
        });
    return response;
  }

  /**
   * A dead device is no reason to restart a controller, but a hung link is. It names nothing, so it
   * needs no token.
   */
  private FullHttpResponse health(boolean strict) {
    List<ControllerReport.LinkState> links =
        site.controller.report().links().stream().map(ControllerReport.LinkInfo::state).toList();
    List<DeviceInfo> devices = site.controller.devices();
    int up = Collections.frequency(links, ControllerReport.LinkState.UP);
    long working =
        devices.stream()
            .filter(
                device ->
                    device.online()
                        && (device.state() == DeviceState.READY
                            || device.state() == DeviceState.BUSY))
            .count();
    boolean failing =
        links.contains(ControllerReport.LinkState.HUNG)
            || links.contains(ControllerReport.LinkState.CLOSED);
    boolean whole = up == links.size() && working == devices.size();
    String otherwise = whole ? "ok" : "degraded";
    return Responses.json(
        failing || (strict && !whole)
            ? HttpResponseStatus.SERVICE_UNAVAILABLE
            : HttpResponseStatus.OK,
        new JsonObject()
            .put("status", failing ? "failing" : otherwise)
            .put("links", links.size())
            .put("linksUp", up)
            .put("devices", devices.size())
            .put("devicesWorking", working));
  }

  /** A header of another form counts as an unknown token, so that it never passes as anonymous. */
  static String token(HttpMessage request) {
    String given = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
    return given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? given.substring(BEARER.length()).strip()
        : given;
  }

  private static boolean isGet(FullHttpRequest request) {
    return request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
  }

  private static CompletableFuture<FullHttpResponse> now(FullHttpResponse response) {
    return CompletableFuture.completedFuture(response);
  }

  private CompletableFuture<FullHttpResponse> later(Supplier<FullHttpResponse> work) {
    return CompletableFuture.supplyAsync(work, site.worker);
  }
}
