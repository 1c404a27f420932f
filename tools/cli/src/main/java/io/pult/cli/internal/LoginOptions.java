package io.pult.cli.internal;

import io.pult.client.PultClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * How a client command proves itself. No option takes a token, since any user can list a process's
 * arguments.
 */
final class LoginOptions {
  /** The options that take no value. */
  static final List<String> FLAGS = List.of("--tls", "--token-in-clear");

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      order = 110,
      description = "A file with your token. Default: PULT_TOKEN_FILE, or the token in PULT_TOKEN.")
  @Nullable Path tokenFile;

  @Option(
      names = "--tls",
      order = 111,
      description = "Use TLS, trusting Java's authorities. Default: PULT_TLS.")
  boolean tls;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      order = 112,
      description = "Use TLS, trusting these certificates. Default: PULT_CA.")
  @Nullable Path authorities;

  @Option(
      names = "--cert",
      paramLabel = "FILE",
      order = 113,
      description = "Log in with this certificate. Default: PULT_CERT.")
  @Nullable Path certificate;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      order = 114,
      description = "Its key. Default: PULT_KEY, else the certificate's name with .key.")
  @Nullable Path key;

  @Option(
      names = "--token-in-clear",
      order = 115,
      description = "Send the token to another machine even without TLS.")
  boolean inClear;

  boolean isAnyGiven() {
    return tokenFile != null
        || tls
        || authorities != null
        || certificate != null
        || key != null
        || inClear;
  }

  /** A proof on the command line puts both kinds in the environment out of force. */
  PultClient.Builder apply(CliSession session, PultClient.Builder builder) {
    if (certificate == null || tokenFile != null) {
      file(session, tokenFile, "PULT_TOKEN_FILE")
          .ifPresentOrElse(
              builder::tokenFile,
              () -> session.environment("PULT_TOKEN").map(String::strip).ifPresent(builder::token));
    }
    if (tokenFile == null || certificate != null) {
      Optional<Path> own = file(session, certificate, "PULT_CERT");
      if (own.isPresent()) {
        Optional<Path> named =
            certificate == null ? file(session, key, "PULT_KEY") : Optional.ofNullable(key);
        builder.certificate(
            own.get(),
            named.orElse(Path.of(own.get().toString().replaceFirst("(\\.\\w+)?$", ".key"))));
      } else if (key != null) {
        throw new UsageException("--key needs --cert");
      }
    }
    file(session, authorities, "PULT_CA").ifPresent(builder::trust);
    if (tls
        || session
            .environment("PULT_TLS")
            .filter(word -> !word.matches("(?i)0|false|no|off"))
            .isPresent()) {
      builder.tls();
    }
    return inClear ? builder.allowTokenInClear() : builder;
  }

  private static Optional<Path> file(CliSession session, @Nullable Path given, String variable) {
    return Optional.ofNullable(given).or(() -> session.environment(variable).map(Path::of));
  }
}
