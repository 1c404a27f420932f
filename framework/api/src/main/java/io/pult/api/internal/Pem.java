package io.pult.api.internal;

import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads certificates and keys in the text form of RFC 7468. Faults are ConfigExceptions. */
public final class Pem {
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----([^-]*+)(-----END \\1-----)?");

  /** For each kind of key, a signature that it can make. */
  private static final Map<String, String> SIGNATURES =
      Map.of("EC", "SHA256withECDSA", "RSA", "SHA256withRSA", "EdDSA", "EdDSA");

  private Pem() {}

  /** Every certificate of a file, in its order; one at least. */
  public static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> certificates = new ArrayList<>();
    for (byte[] der : blocks(file, TextFile.read(file), "CERTIFICATE")) {
      try {
        certificates.add(
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(der)));
      } catch (GeneralSecurityException | RuntimeException e) {
        throw fault(file, "certificate " + (certificates.size() + 1) + " is damaged");
      }
    }
    return List.copyOf(certificates);
  }

  /** The private key that belongs to a certificate. */
  public static PrivateKey key(Path file, X509Certificate certificate) {
    String text = TextFile.read(file);
    if (Stream.of("RSA", "EC", "ENCRYPTED")
        .anyMatch(kind -> text.contains("BEGIN " + kind + " PRIVATE KEY"))) {
      throw fault(
          file,
          "the key must be PKCS #8 without a password; convert it with: openssl pkey -in OLD -out NEW");
    }
    byte[] der = blocks(file, text, "PRIVATE KEY").get(0);
    String kind = certificate.getPublicKey().getAlgorithm();
    String algorithm = SIGNATURES.get(kind);
    if (algorithm == null) {
      throw fault(file, "the certificate is for a key of kind " + kind + "; use EC, RSA or EdDSA");
    }
    String cause =
        "the key is damaged, or does not belong to the certificate of "
            + certificate.getSubjectX500Principal().getName();
    try {
      PrivateKey key = KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(der));
      Signature trial = Signature.getInstance(algorithm);
      trial.initSign(key);
      byte[] signed = trial.sign();
      trial.initVerify(certificate.getPublicKey());
      if (trial.verify(signed)) {
        return key;
      }
    } catch (GeneralSecurityException | RuntimeException e) {
      throw fault(file, cause);
    }
    throw fault(file, cause);
  }

  public static String format(String label, byte[] der) {
    return "-----BEGIN "
        + label
        + "-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der)
        + "\n-----END "
        + label
        + "-----\n";
  }

  private static List<byte[]> blocks(Path file, String text, String label) {
    List<byte[]> blocks = new ArrayList<>();
    Matcher block = BLOCK.matcher(text);
    while (block.find()) {
      if (!block.group(1).equals(label)) {
        continue;
      } else if (block.group(3) == null) {
        throw fault(file, "a " + label + " is damaged or cut short");
      }
      try {
        blocks.add(Base64.getDecoder().decode(block.group(2).replaceAll("\\s", "")));
      } catch (IllegalArgumentException e) {
        throw fault(file, "a " + label + " is damaged: it is no Base64");
      }
    }
    if (blocks.isEmpty()) {
      throw fault(file, "the file has no line -----BEGIN " + label + "-----");
    }
    return blocks;
  }

  private static ConfigException fault(Path file, String cause) {
    return new ConfigException(file.toString(), 0, cause);
  }
}
