package io.pult.bench.internal;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.lite.ProtoLiteUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.pult.proto.internal.Wire;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/** gRPC with direct executors: a unary call for each request, and a server stream for updates. */
final class Grpc implements Client {
  private static final MethodDescriptor<Wire.Request, Wire.Reply> ASK =
      method("Ask", MethodDescriptor.MethodType.UNARY);
  private static final MethodDescriptor<Wire.Request, Wire.Reply> WATCH =
      method("Watch", MethodDescriptor.MethodType.SERVER_STREAMING);

  private final ManagedChannel channel;

  Grpc(InetSocketAddress address) {
    channel =
        NettyChannelBuilder.forAddress(address)
            .usePlaintext()
            .directExecutor()
            .disableRetry()
            .build();
  }

  static void serve(InetSocketAddress address) throws IOException {
    List<ServerCallStreamObserver<Wire.Reply>> watchers = new CopyOnWriteArrayList<>();
    Messages.Service service =
        new Messages.Service(
            new Publisher(
                0,
                number -> {
                  Wire.Reply update = Messages.reply(number);
                  watchers.forEach(
                      watcher -> {
                        if (number < 0 || watcher.isReady()) {
                          watcher.onNext(update);
                        }
                      });
                }));
    NettyServerBuilder.forAddress(address)
        .directExecutor()
        .addService(
            ServerServiceDefinition.builder("Bench")
                .addMethod(
                    ASK,
                    ServerCalls.asyncUnaryCall(
                        (request, replies) -> {
                          replies.onNext(service.answer(request));
                          replies.onCompleted();
                        }))
                .addMethod(
                    WATCH,
                    ServerCalls.asyncServerStreamingCall(
                        (request, replies) -> {
                          watchers.add((ServerCallStreamObserver<Wire.Reply>) replies);
                          replies.onNext(Messages.reply(0));
                        }))
                .build())
        .build()
        .start();
  }

  @Override
  public void read(DoubleConsumer then) {
    ClientCalls.asyncUnaryCall(
        channel.newCall(ASK, CallOptions.DEFAULT), Messages.read(), observer(then));
  }

  @Override
  public void write(double value) throws Exception {
    ask(Messages.write(value));
  }

  @Override
  public void publish(int millis) throws Exception {
    ask(Messages.publish(millis));
  }

  @Override
  public void subscribe(Tally tally) {
    ClientCalls.asyncServerStreamingCall(
        channel.newCall(WATCH, CallOptions.DEFAULT),
        Messages.subscribe(),
        observer(value -> tally.update(value, Tally.NOT_TOLD)));
  }

  private void ask(Wire.Request request) throws Exception {
    ClientCalls.futureUnaryCall(channel.newCall(ASK, CallOptions.DEFAULT), request)
        .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  private static StreamObserver<Wire.Reply> observer(DoubleConsumer then) {
    return new StreamObserver<>() {
      @Override
      public void onNext(Wire.Reply reply) {
        then.accept(Messages.value(reply));
      }

      @Override
      public void onError(Throwable failure) {
        then.accept(Double.NaN);
      }

      @Override
      public void onCompleted() {}
    };
  }

  private static MethodDescriptor<Wire.Request, Wire.Reply> method(
      String name, MethodDescriptor.MethodType type) {
    return MethodDescriptor.newBuilder(
            ProtoLiteUtils.marshaller(Wire.Request.getDefaultInstance()),
            ProtoLiteUtils.marshaller(Wire.Reply.getDefaultInstance()))
        .setType(type)
        .setFullMethodName("Bench/" + name)
        .build();
  }
}
