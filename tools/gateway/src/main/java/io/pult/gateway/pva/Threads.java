package io.pult.gateway.pva;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pult.api.ErrorCode;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One loop owns the sockets and all state of a gateway. What waits for a controller is handed off.
 */
final class Threads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);
  private static final int WORKERS = 8;

  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("pult-pva", true), NioIoHandler.newFactory());
  private final EventLoop loop = group.next();
  private final ThreadPoolExecutor workers;

  Threads(int maxWaiting) {
    workers =
        new ThreadPoolExecutor(
            WORKERS,
            WORKERS,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(maxWaiting),
            new DefaultThreadFactory("pult-pva-worker", true));
    workers.allowCoreThreadTimeOut(true);
  }

  EventLoop loop() {
    return loop;
  }

  /** Does work that may wait. */
  <T> CompletableFuture<T> work(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, workers);
    } catch (RejectedExecutionException e) {
      return CompletableFuture.failedFuture(
          ErrorCode.OVERLOADED.because("the gateway has too much to do"));
    }
  }

  /** Hands a future's end to the loop. */
  <T> void then(CompletableFuture<T> future, Consumer<T> done, Consumer<Throwable> failed) {
    var unused =
        future.whenCompleteAsync(
            (result, failure) -> {
              try {
                if (failure == null) {
                  done.accept(result);
                } else {
                  failed.accept(failure);
                }
              } catch (RuntimeException e) {
                LOG.error("a fault in the gateway", e);
              }
            },
            loop);
  }

  /** Runs a task on the loop and waits for it, so that no caller has more than one in its queue. */
  void await(Runnable task) {
    try {
      CompletableFuture.runAsync(task, loop).join();
    } catch (RejectedExecutionException e) {
      LOG.debug("the gateway has closed");
    }
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    workers.shutdown();
  }
}
