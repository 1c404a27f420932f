package io.pult.testkit.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.LinkSpec;
import io.pult.api.config.Options;
import io.pult.api.link.LinkContext;
import io.pult.api.link.LinkDriver;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.testkit.TestController;
import io.pult.testkit.TestSetup;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Hardware for the runtime's tests: it notes what EQMs do, and fails when it is told to. */
final class Bench {
  final List<String> log = new CopyOnWriteArrayList<>();
  volatile boolean plugged = true;
  volatile int sensor;
  volatile LinkContext context;

  void send(Object what) throws IOException {
    if (!plugged) {
      throw new IOException("unplugged");
    }
    log.add(what.toString());
  }

  int sense() throws IOException {
    if (!plugged) {
      throw new IOException("unplugged");
    }
    return sensor;
  }

  List<String> take() {
    List<String> taken = List.copyOf(log);
    log.clear();
    return taken;
  }

  /** The device DEV on this bench, with the model's declarations. */
  TestSetup setup(Consumer<Model<Bench>> declarations) {
    return setup(declarations, Options.NONE);
  }

  TestSetup setup(Consumer<Model<Bench>> declarations, Options options) {
    return TestController.setup()
        .linkType(type())
        .link("bus", "sim:bench")
        .device("DEV", model(declarations), options);
  }

  TestController start(Consumer<Model<Bench>> declarations) {
    return setup(declarations).start();
  }

  static DeviceModel<Bench> model(Consumer<Model<Bench>> declarations) {
    return new DeviceModel<Bench>() {
      @Override
      public void define(Model<Bench> model) {
        model.name("PROBE");
        model.number(9);
        declarations.accept(model);
      }
    };
  }

  static ErrorCode codeOf(CompletableFuture<?> request) {
    assertThat(request).isCompletedExceptionally();
    return ((PultException) request.handle((value, failure) -> failure).join()).code();
  }

  static void assertRefused(Runnable request, ErrorCode code, String words) {
    assertThatThrownBy(request::run).hasMessageContaining(words).extracting("code").isEqualTo(code);
  }

  LinkType<Bench> type() {
    return new LinkType<>() {
      @Override
      public String name() {
        return "bench";
      }

      @Override
      public Class<Bench> api() {
        return Bench.class;
      }

      @Override
      public void check(LinkSpec link) {}

      @Override
      public LinkDriver<Bench> create(LinkContext given) {
        context = given;
        return new LinkDriver<>() {
          @Override
          public Bench attach(DeviceSpec device) {
            return Bench.this;
          }

          @Override
          public void open() throws IOException {
            sense();
          }

          @Override
          public void finish() throws IOException {
            send("finish");
          }

          @Override
          public void close() {}
        };
      }
    };
  }
}
