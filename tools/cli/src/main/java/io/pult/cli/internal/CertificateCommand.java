package io.pult.cli.internal;

import io.pult.runtime.access.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Make a self-signed certificate and its key, for a trial.")
final class CertificateCommand extends Subcommand {
  @Parameters(
      paramLabel = "NAME",
      arity = "1..*",
      description = "Each host name and IP address by which clients reach the controller.")
  List<String> names = new ArrayList<>();

  @Option(names = "--client", description = "Make a client's certificate; NAME is the user.")
  boolean client;

  @Option(
      names = "--out",
      paramLabel = "STEM",
      description = "Write STEM.crt and STEM.key. Default: the first NAME.")
  @Nullable Path out;

  @Option(names = "--days", paramLabel = "N", description = "How long it is valid. Default: 365.")
  int days = 365;

  @Override
  void run(CliSession session) throws IOException {
    Duration life = Duration.ofDays(Arguments.within("--days", days, 1, 3650));
    if (client && names.size() > 1) {
      throw new UsageException("a client's certificate is for one user");
    }
    TrialCertificate made =
        UsageException.check(
            () ->
                client
                    ? TrialCertificate.ofClient(User.requireName("user", names.get(0)), life)
                    : TrialCertificate.ofServer(names, life));
    String stem = out != null ? out.toString() : names.get(0);
    Path certificate = Path.of(stem + ".crt");
    Path key = Path.of(stem + ".key");
    NewFiles.write(certificate, made.certificate());
    try {
      NewFiles.secret(key, made.key());
    } catch (IOException e) {
      Files.delete(certificate);
      throw e;
    }
    if (client) {
      session.note(
          "Wrote "
              + certificate
              + " and "
              + key
              + ". Add "
              + certificate
              + " to client-ca under tls, and put this under access, users, with their roles:");
      session.print(
          List.of("    " + names.get(0) + ": {roles: [], subject: \"CN=" + names.get(0) + "\"}"));
    } else {
      session.note(
          "Wrote "
              + certificate
              + " and "
              + key
              + ". Give clients "
              + certificate
              + " for --ca, and put this in the configuration:");
      session.print(
          List.of("tls:", "  certificate: " + quoted(certificate), "  key: " + quoted(key)));
    }
  }

  private static String quoted(Path file) {
    return "'" + file.toAbsolutePath().toString().replace("'", "''") + "'";
  }
}
