package io.pult.api.internal;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The TLS that both ends use. */
public final class Tls {
  /** The only version. It has no weak ciphers, and no renegotiation. */
  public static final String PROTOCOL = "TLSv1.3";

  private Tls() {}

  /** Without certificates to trust, the context trusts the authorities of the Java installation. */
  public static SSLContext context(@Nullable Identity own, List<X509Certificate> trusted) {
    try {
      SSLContext context = SSLContext.getInstance(PROTOCOL);
      context.init(
          own == null ? null : new KeyManager[] {own},
          trusted.isEmpty() ? null : trusting(trusted),
          null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("this Java has no " + PROTOCOL, e);
    }
  }

  private static TrustManager[] trusting(List<X509Certificate> certificates)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    for (X509Certificate certificate : certificates) {
      store.setCertificateEntry("trusted" + store.size(), certificate);
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    return factory.getTrustManagers();
  }
}
