package io.pult.console;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.FullHttpMessage;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.pult.api.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Gathers a request's body, and lets one that is too large be refused by name. */
final class BodyCollector extends HttpObjectAggregator {
  /** The token in the head of the latest request. */
  String token = "";

  BodyCollector() {
    super(Site.MAX_MESSAGE_BYTES);
  }

  @Override
  protected @Nullable Object newContinueResponse(
      HttpMessage start, int maxBytes, ChannelPipeline pipeline) {
    return HttpUtil.getContentLength(start, 0L) > maxBytes
        ? null
        : super.newContinueResponse(start, maxBytes, pipeline);
  }

  @Override
  protected FullHttpMessage beginAggregation(HttpMessage start, ByteBuf content) throws Exception {
    token = Routes.token(start);
    return super.beginAggregation(start, content);
  }

  @Override
  protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
    context
        .pipeline()
        .get(HttpConnection.class)
        .end(
            Responses.error(
                HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
                ErrorCode.OVERLOADED.because(
                    "a request's body may have " + Site.MAX_MESSAGE_BYTES + " bytes at most")));
  }
}
