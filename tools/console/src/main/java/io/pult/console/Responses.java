package io.pult.console;

import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PultException;
import io.pult.json.internal.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** HTTP answers, each with the headers that keep a browser from misreading it. */
final class Responses {
  static final String POLICY =
      "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private Responses() {}

  static FullHttpResponse of(HttpResponseStatus status, String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY)
        .set("x-content-type-options", "nosniff")
        .set("referrer-policy", "same-origin")
        .set("cross-origin-resource-policy", "same-origin");
    if (!status.equals(HttpResponseStatus.NOT_MODIFIED)) {
      HttpUtil.setContentLength(response, body.length);
    }
    return response;
  }

  static FullHttpResponse json(HttpResponseStatus status, JsonObject json) {
    return of(status, "application/json", (json + "\n").getBytes(StandardCharsets.UTF_8));
  }

  static FullHttpResponse error(PultException failure) {
    return error(status(failure.code()), failure);
  }

  static FullHttpResponse error(HttpResponseStatus status, PultException failure) {
    return json(status, JsonObject.error(failure));
  }

  static FullHttpResponse noRoute(List<String> path) {
    return error(
        HttpResponseStatus.NOT_FOUND,
        ErrorCode.BAD_PARAMETER.because(
            "there is nothing at "
                + Names.quote("/" + String.join("/", path))
                + "; the interface begins at /api/devices"));
  }

  static FullHttpResponse notAllowed(String allowed, PultException failure) {
    FullHttpResponse response = error(HttpResponseStatus.METHOD_NOT_ALLOWED, failure);
    response.headers().set(HttpHeaderNames.ALLOW, allowed);
    return response;
  }

  static FullHttpResponse unauthorized(PultException failure) {
    FullHttpResponse response = error(HttpResponseStatus.UNAUTHORIZED, failure);
    response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    return response;
  }

  private static HttpResponseStatus status(ErrorCode code) {
    return switch (code) {
      case NO_DEVICE, NO_PROPERTY -> HttpResponseStatus.NOT_FOUND;
      case WRONG_CLASS -> HttpResponseStatus.METHOD_NOT_ALLOWED;
      case BAD_PARAMETER, BAD_DATA -> HttpResponseStatus.BAD_REQUEST;
      case NOT_OWNER, WRONG_STATE -> HttpResponseStatus.CONFLICT;
      case OFFLINE -> HttpResponseStatus.SERVICE_UNAVAILABLE;
      case TIMEOUT -> HttpResponseStatus.GATEWAY_TIMEOUT;
      case OVERLOADED -> HttpResponseStatus.TOO_MANY_REQUESTS;
      case DENIED -> HttpResponseStatus.FORBIDDEN;
      case HARDWARE -> HttpResponseStatus.BAD_GATEWAY;
      case INTERNAL -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
    };
  }
}
