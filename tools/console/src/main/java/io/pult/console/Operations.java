package io.pult.console;

import io.pult.api.Action;
import io.pult.api.Clock;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.json.internal.DescriptionJson;
import io.pult.json.internal.HistoryJson;
import io.pult.json.internal.JsonObject;
import io.pult.json.internal.ReadingJson;
import io.pult.json.internal.ReportJson;
import io.pult.runtime.Catalog;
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

  static void serve(Session session, Ask ask, Answer answer) {
    Catalog catalog = session.catalog();
    try {
      switch (ask.op) {
        case LIST -> answer.done(DescriptionJson.list(catalog.devices()));
        case DESCRIBE ->
            answer.done(DescriptionJson.description(catalog.describe(ask.text("device"))));
        case REPORT ->
            answer.done(
                ask.has("device")
                    ? ReportJson.device(catalog.report(ask.text("device")))
                    : ReportJson.controller(catalog.report()));
        case ERRORS -> answer.done(errors(catalog));
        case READ -> access(Action.READ, session, ask, answer);
        case WRITE -> access(Action.WRITE, session, ask, answer);
        case CALL -> access(Action.CALL, session, ask, answer);
        case HISTORY -> history(ask.endpoint(session, Action.READ), session, ask, answer);
        default ->
            throw ErrorCode.BAD_PARAMETER.because(Names.of(ask.op) + " is out of place here");
      }
    } catch (PultException refusal) {
      answer.failed(refusal);
    }
  }

  private static JsonObject errors(Catalog catalog) {
    return new JsonObject()
        .put(
            "errors",
            catalog.reports().stream()
                .flatMap(
                    report ->
                        report.errors().stream()
                            .map(
                                error ->
                                    ReportJson.error(error).put("device", report.device().name())))
                .toList());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Success and failure both end in the answer.
  private static void history(Endpoint endpoint, Session session, Ask ask, Answer answer) {
    session
        .history(endpoint, ask.selector(endpoint.info(Action.READ)), ask.span(Clock.SYSTEM))
        .whenComplete(
            (page, failure) -> {
              if (failure instanceof PultException refusal) {
                answer.failed(refusal);
              } else {
                answer.done(
                    HistoryJson.history(
                        page.entries().stream()
                            .map(entry -> HistoryJson.entry(page, entry))
                            .toList(),
                        page.next()));
              }
            });
  }

  private static void access(Action action, Session session, Ask ask, Answer answer) {
    Endpoint endpoint = ask.endpoint(session, action);
    Reply reply =
        new Reply() {
          @Override
          public void value(Reading reading) {
            answer.done(ReadingJson.reading(endpoint.device(), endpoint.info(action), reading));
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
    Selector selector = Selector.NONE;
    try {
      PropertyInfo info = endpoint.info(action);
      selector = ask.selector(info);
      long timeout = ask.timeLeft(endpoint, action);
      switch (action) {
        case READ -> session.read(endpoint, selector, timeout, reply);
        case WRITE -> session.write(endpoint, selector, ask.value(info), timeout, reply);
        case CALL -> session.call(endpoint, selector, timeout, reply);
      }
    } catch (PultException refusal) {
      session.refuse(endpoint, action, selector, refusal, reply);
    }
  }
}
