package io.pult.cli.internal;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The entry point of {@code bin/pult}. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    prepare();
    CliSession session =
        new CliSession(
            System.in, writer(FileDescriptor.out), writer(FileDescriptor.err), System.getenv());
    int status;
    try (session) {
      status = Dispatcher.run(session, List.of(args));
    }
    System.exit(status);
  }

  static void prepare() {
    // No option has these types, and looking for them would cost every start some time.
    System.setProperty("picocli.converters.excludes", "java\\.sql\\..*,java\\.time\\..*");
    // From Java 22 on, the default console exists on a pipe too.
    System.setProperty("jdk.console", "java.base");
  }

  private static Writer writer(FileDescriptor stream) {
    return new OutputStreamWriter(new FileOutputStream(stream), StandardCharsets.UTF_8);
  }
}
