package io.pult.cli.internal;

import io.pult.runtime.access.Tokens;
import io.pult.runtime.access.User;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make a token, and print the line for the configuration.")
final class TokenCommand extends Subcommand {
  @Parameters(paramLabel = "USER", description = "Whom it is for.")
  String user = "";

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The new file for the token. Default: USER.token.")
  @Nullable Path out;

  @Override
  void run(CliSession session) throws IOException {
    UsageException.check(() -> User.requireName("user", user));
    Path file = out != null ? out : Path.of(user + ".token");
    String token = Tokens.create();
    NewFiles.secret(file, token + "\n");
    session.note(
        "The token is in "
            + file
            + "; only its user needs that. Put this under access, users, with their roles:");
    session.print(
        List.of("    " + user + ": {roles: [], token-hash: \"" + Tokens.hash(token) + "\"}"));
  }
}
