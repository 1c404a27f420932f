package io.pult.runtime.config;

import io.pult.api.Numbers;
import io.pult.api.config.ConfigException;
import io.pult.api.config.Mistakes;
import io.pult.api.config.Option;
import io.pult.api.config.Options;
import io.pult.api.config.YamlNode;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.Plugins;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.access.Security;
import io.pult.runtime.access.TlsConfig;
import io.pult.runtime.internal.audit.AuditLog;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads where a controller listens, its TLS, its access control and the size of its audit log. */
final class SecurityReader {
  static final List<String> KEYS = List.of("listen", "insecure", "tls", "access", "audit");

  private static final Pattern IPV4 =
      Pattern.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}");
  private static final Pattern IPV6 = Pattern.compile("\\[?([0-9a-fA-F.]*+:[0-9a-fA-F:.]*+)]?");

  private static final Option<InetAddress> LISTEN =
      Option.of(
              "listen",
              "an IP address of this machine, 0.0.0.0 for all of them, or localhost",
              SecurityReader::address)
          .orElse(Security.DEFAULT.listen());
  private static final Option<Boolean> INSECURE = Option.flag("insecure").orElse(false);
  private static final Option<Path> CERTIFICATE = Option.path("certificate");
  private static final Option<Path> KEY = Option.path("key");
  private static final Option<List<Path>> CLIENT_CA =
      Option.path("client-ca").list().orElse(List.of());
  private static final Option<Long> AUDIT_SIZE =
      Option.bytes("size", AuditLog.MIN_BYTES, 1L << 40).orElse(Security.DEFAULT.auditBytes());

  private SecurityReader() {}

  static Security read(YamlNode root, ControllerConfig controller, Plugins plugins) {
    Mistakes mistakes = new Mistakes();
    Optional<InetAddress> listen = mistakes.attempt(() -> root.option(LISTEN));
    Optional<Boolean> insecure = mistakes.attempt(() -> root.option(INSECURE));
    Optional<TlsConfig> tls = root.find("tls").flatMap(node -> mistakes.attempt(() -> tls(node)));
    boolean certificates =
        tls.map(files -> !files.clientAuthorities().isEmpty()).orElse(root.find("tls").isPresent());
    Optional<AccessPolicy> access =
        root.find("access")
            .flatMap(
                node ->
                    mistakes.attempt(
                        () -> new AccessReader(controller, plugins, certificates).read(node)));
    long audit =
        root.find("audit")
            .flatMap(node -> mistakes.attempt(() -> auditBytes(node)))
            .orElse(Security.DEFAULT.auditBytes());
    mistakes.throwIfAny();
    if (certificates && access.isEmpty()) {
      throw root.get("tls")
          .mistake(
              "client-ca keeps nobody out without the section access, which says whose certificates count");
    }
    return root.find(LISTEN.key())
        .orElse(root)
        .check(
            () -> new Security(listen.orElseThrow(), insecure.orElseThrow(), tls, access, audit));
  }

  /** What differs from the defaults. */
  static List<String> lines(Security security) {
    List<String> lines = new ArrayList<>();
    if (!security.listen().equals(Security.DEFAULT.listen())) {
      lines.add(ConfigPrinter.entry(LISTEN.key(), security.listen().getHostAddress()));
    }
    if (security.insecure()) {
      lines.add(ConfigPrinter.entry(INSECURE.key(), true));
    }
    security
        .tls()
        .ifPresent(
            tls ->
                lines.addAll(
                    List.of(
                        "tls:",
                        "  " + ConfigPrinter.entry(CERTIFICATE.key(), tls.certificate()),
                        "  " + ConfigPrinter.entry(KEY.key(), tls.key()),
                        "  " + ConfigPrinter.entry(CLIENT_CA.key(), tls.clientAuthorities()))));
    security.access().ifPresent(access -> lines.addAll(AccessReader.lines(access)));
    if (security.auditBytes() != Security.DEFAULT.auditBytes()) {
      lines.add(
          security.auditBytes() == 0
              ? "audit: off"
              : "audit: {size: " + Numbers.formatBytes(security.auditBytes()) + "}");
    }
    return lines;
  }

  private static TlsConfig tls(YamlNode node) {
    Options given = node.options(List.of(CERTIFICATE, KEY, CLIENT_CA));
    TlsConfig tls = new TlsConfig(given.get(CERTIFICATE), given.get(KEY), given.get(CLIENT_CA));
    try {
      tls.load();
    } catch (ConfigException e) {
      throw node.mistake(e.getMessage());
    }
    return tls;
  }

  private static long auditBytes(YamlNode node) {
    if (node.isScalar()) {
      return node.as(Option.flag("audit")) ? Security.DEFAULT.auditBytes() : 0;
    }
    return node.options(List.of(AUDIT_SIZE)).get(AUDIT_SIZE);
  }

  /** Only literal addresses, so that checking a file asks no name server. */
  private static Optional<InetAddress> address(String text) {
    if (text.equalsIgnoreCase("localhost")) {
      return Optional.of(Security.DEFAULT.listen());
    }
    Matcher six = IPV6.matcher(text);
    try {
      if (six.matches()) {
        return Optional.of(InetAddress.getByName("[" + six.group(1) + "]"));
      }
      return IPV4.matcher(text).matches()
          ? Optional.of(InetAddress.getByName(text))
          : Optional.empty();
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }
}
