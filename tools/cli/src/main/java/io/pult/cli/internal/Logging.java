package io.pult.cli.internal;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import io.pult.api.Names;
import java.nio.charset.StandardCharsets;
import org.slf4j.Logger;

/**
 * Sends the log to standard error, at the level of PULT_LOG. It is set up in code because reading
 * XML would slow every start; {@code -Dlogback.configurationFile} replaces it.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  @Override
  public ExecutionStatus configure(LoggerContext context) {
    if (System.getProperty("logback.configurationFile") != null) {
      return ExecutionStatus.INVOKE_NEXT_IF_ANY;
    }
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setCharset(StandardCharsets.UTF_8);
    encoder.setLayout(new Line());
    encoder.start();
    ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
    console.setContext(context);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.start();
    LogQueue queue = new LogQueue(console::doAppend, System::nanoTime);
    queue.setContext(context);
    queue.start();
    // Stopping writes what is still queued, and waits a second at most.
    Runtime.getRuntime().addShutdownHook(new Thread(queue::stop, "pult-log-end"));
    context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(queue);
    context
        .getLogger(Logger.ROOT_LOGGER_NAME)
        .setLevel(Level.toLevel(System.getenv("PULT_LOG"), Level.INFO));
    context.getLogger("io.netty").setLevel(Level.WARN);
    // Kafka's clients warn of every attempt to connect; Pult says once that Kafka is away.
    context
        .getLogger("org.apache.kafka")
        .setLevel(Level.toLevel(System.getenv("PULT_LOG_KAFKA"), Level.OFF));
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** One line for each event, whatever a client or a device put into its message. */
  private static final class Line extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
      StringBuilder text = new StringBuilder(ValueText.time(1000 * event.getTimeStamp()));
      text.append(' ')
          .append(event.getLevel())
          .append(' ')
          .append(Names.printable(String.valueOf(event.getFormattedMessage())))
          .append('\n');
      if (event.getThrowableProxy() != null) {
        ThrowableProxyUtil.asString(event.getThrowableProxy())
            .lines()
            .forEach(
                line -> text.append("    ").append(Names.printable(line.strip())).append('\n'));
      }
      return text.toString();
    }
  }
}
