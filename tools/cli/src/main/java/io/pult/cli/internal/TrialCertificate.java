package io.pult.cli.internal;

import io.pult.api.Names;
import io.pult.api.internal.Pem;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/**
 * A self-signed certificate and its key, as PEM. It is no authority, so trusting it trusts nothing
 * else.
 */
record TrialCertificate(String certificate, String key) {
  private static final Pattern HOST =
      Pattern.compile("(?=.{1,253}$)(?![\\d.]+$)[A-Za-z0-9-]{1,63}(\\.[A-Za-z0-9-]{1,63})*");
  private static final int MAX_COMMON_NAME = 64;

  /** For machines whose clocks are behind. */
  private static final Duration HEAD_START = Duration.ofDays(1);

  static TrialCertificate ofServer(List<String> hosts, Duration life) {
    String first = hosts.get(0);
    return make(
        first.substring(0, Math.min(first.length(), MAX_COMMON_NAME)),
        hosts.stream().map(TrialCertificate::host).toList(),
        KeyPurposeId.id_kp_serverAuth,
        life);
  }

  static TrialCertificate ofClient(String user, Duration life) {
    return make(user, List.of(), KeyPurposeId.id_kp_clientAuth, life);
  }

  private static GeneralName host(String name) {
    if (IPAddress.isValid(name)) {
      return new GeneralName(GeneralName.iPAddress, name);
    } else if (HOST.matcher(name).matches()) {
      return new GeneralName(GeneralName.dNSName, name);
    }
    throw new IllegalArgumentException(Names.quote(name) + " is no host name and no IP address");
  }

  private static TrialCertificate make(
      String commonName, List<GeneralName> hosts, KeyPurposeId purpose, Duration life) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair keys = generator.generateKeyPair();
      X500Name name = new X500NameBuilder().addRDN(BCStyle.CN, commonName).build();
      Instant now = Instant.now();
      X509v3CertificateBuilder builder =
          new JcaX509v3CertificateBuilder(
                  name,
                  new BigInteger(127, new SecureRandom()).setBit(126),
                  Date.from(now.minus(HEAD_START)),
                  Date.from(now.plus(life)),
                  name,
                  keys.getPublic())
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
              .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purpose));
      if (!hosts.isEmpty()) {
        builder.addExtension(
            Extension.subjectAlternativeName,
            false,
            new GeneralNames(hosts.toArray(GeneralName[]::new)));
      }
      byte[] der =
          builder
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
              .getEncoded();
      return new TrialCertificate(
          Pem.format("CERTIFICATE", der),
          Pem.format("PRIVATE KEY", keys.getPrivate().getEncoded()));
    } catch (GeneralSecurityException | OperatorCreationException | IOException e) {
      throw new IllegalStateException("this Java cannot make a P-256 certificate", e);
    }
  }

  /** Leaves the key out. */
  @Override
  public String toString() {
    return certificate;
  }
}
