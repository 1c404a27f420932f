package io.pult.cli.internal;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * One command. It fails by throwing: PultException or IOException for exit status 1, UsageException
 * or ConfigException for 2, NoConnectionException for 3.
 */
@Command(sortOptions = false, sortSynopsis = false, abbreviateSynopsis = true)
abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 1000,
      description = "Show this help.")
  boolean help;

  abstract void run(CliSession session) throws IOException;

  /** The exit status once {@link #run} has returned. */
  int status() {
    return Dispatcher.DONE;
  }
}
