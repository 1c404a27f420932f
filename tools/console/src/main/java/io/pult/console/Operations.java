package io.pult.console;

import io.pult.api.Action;
import io.pult.api.DeviceInfo;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.ReadingJson;
import io.pult.json.internal.ReportJson;
import io.pult.runtime.Controller;
import io.pult.runtime.Endpoint;
import io.pult.runtime.Reply;
import io.pult.runtime.Session;

/** Serves the requests that have one answer, whichever way they came. */
final class Operations {
  /** Takes a request's end: one call, on any thread. */
  interface Answer {
    void done(JsonObject json);

    void failed(PultException failure);
  }

  private Operations() {}

  static void serve(Controller controller, Session session, Ask ask, Answer answer) {
    try {
      switch (ask.op) {
        case LIST -> answer.done(DescriptionJson.list(controller.devices()));
        case DESCRIBE ->
            answer.done(DescriptionJson.description(controller.describe(ask.text("device"))));
        case REPORT ->
            answer.done(
                ask.has("device")
                    ? ReportJson.device(controller.report(ask.text("device")))
                    : ReportJson.controller(controller.report()));
        case ERRORS -> answer.done(errors(controller));
        case READ -> access(Action.READ, ask.endpoint(controller), session, ask, answer);
        case WRITE -> access(Action.WRITE, ask.endpoint(controller), session, ask, answer);
        case CALL -> access(Action.CALL, ask.endpoint(controller), session, ask, answer);
        default ->
            throw ErrorCode.BAD_PARAMETER.because(Names.of(ask.op) + " is out of place here");
      }
    } catch (PultException refusal) {
      answer.failed(refusal);
    }
  }

  private static JsonObject errors(Controller controller) {
    return new JsonObject()
        .put(
            "errors",
            controller.devices().stream()
                .map(DeviceInfo::name)
                .flatMap(
                    device ->
                        controller.report(device).errors().stream()
                            .map(error -> ReportJson.error(error).put("device", device)))
                .toList());
  }

  private static void access(
      Action action, Endpoint endpoint, Session session, Ask ask, Answer answer) {
    PropertyInfo info = endpoint.info(action);
    Selector selector = ask.selector(info);
    Reply reply =
        new Reply() {
          @Override
          public void value(Reading reading) {
            answer.done(ReadingJson.reading(endpoint.device(), info, reading));
          }

          @Override
          public void done(boolean superseded) {
            answer.done(JsonObject.ok().putIf(superseded, "superseded", true));
          }

          @Override
          public void failed(PultException failure) {
            answer.failed(failure);
          }
        };
    long timeout = ask.timeLeft(endpoint, action);
    switch (action) {
      case READ -> session.read(endpoint, selector, timeout, reply);
      case WRITE -> session.write(endpoint, selector, ask.value(info), timeout, reply);
      case CALL -> session.call(endpoint, selector, timeout, reply);
    }
  }
}
