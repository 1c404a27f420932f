package io.pult.testkit;

import io.pult.api.Selector;
import io.pult.runtime.Session;
import java.time.Duration;

/** One client's connection to a {@link TestController}. */
public final class TestClient implements AutoCloseable {
  private final TestController pult;
  private final Session session;

  TestClient(TestController pult, Session session) {
    this.pult = pult;
    this.session = session;
  }

  public TestDevice device(String name) {
    return new TestDevice(
        pult,
        session,
        pult.controller().describe(name).device().name(),
        Selector.NONE,
        Duration.ZERO);
  }

  public Session session() {
    return session;
  }

  /** Ends the connection and its lease. */
  @Override
  public void close() {
    session.close();
  }
}
