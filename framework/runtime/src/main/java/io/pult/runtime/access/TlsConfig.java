package io.pult.runtime.access;

import io.pult.api.config.ConfigException;
import io.pult.api.internal.Identity;
import io.pult.api.internal.Pem;
import io.pult.api.internal.Tls;
import java.nio.file.Path;
import java.security.cert.CertificateParsingException;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/**
 * The PEM files of a controller's TLS.
 *
 * @param clientAuthorities who may sign client certificates; with none, clients are not asked for
 *     one
 */
public record TlsConfig(Path certificate, Path key, List<Path> clientAuthorities) {
  /** The tag of a host name in RFC 5280's GeneralName. */
  private static final Integer DNS_NAME = 2;

  public TlsConfig {
    clientAuthorities = List.copyOf(clientAuthorities);
  }

  /** The host names that the certificate is for. */
  public List<String> hostNames() {
    try {
      Collection<List<?>> names = Pem.certificates(certificate).get(0).getSubjectAlternativeNames();
      return Stream.ofNullable(names)
          .flatMap(Collection::stream)
          .filter(name -> name.get(0).equals(DNS_NAME))
          .map(name -> String.valueOf(name.get(1)))
          .toList();
    } catch (CertificateParsingException e) {
      throw new ConfigException(certificate.toString(), 0, "the certificate's names are damaged");
    }
  }

  /** Reads the files; throws ConfigException. */
  public SSLContext load() {
    return Tls.context(
        new Identity(certificate, key),
        clientAuthorities.stream().flatMap(file -> Pem.certificates(file).stream()).toList());
  }
}
