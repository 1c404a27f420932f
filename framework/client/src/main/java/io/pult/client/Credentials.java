package io.pult.client;

import io.pult.api.ErrorCode;
import io.pult.api.internal.Tls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * How a client proves itself, and how it knows the controller.
 *
 * @param tls null for a plain connection
 * @param clearToken whether the token may travel unencrypted to another machine
 */
record Credentials(
    String token, @Nullable SSLContext tls, boolean showsCertificate, boolean clearToken) {
  /** Asked before connecting, of the address that the name has now; throws DENIED. */
  void requireSafe(InetAddress controller) {
    if (!token.isEmpty() && tls == null && !clearToken && !controller.isLoopbackAddress()) {
      throw ErrorCode.DENIED.because(
          "the token was not sent, since anybody on the way to "
              + controller.getHostAddress()
              + " could read it: use TLS, or allow a token in clear");
    }
  }

  /**
   * The socket to talk on: the connected one, or TLS over it with the controller's name verified.
   */
  Socket secure(Socket connected, Address address) throws IOException {
    if (tls == null) {
      return connected;
    }
    SSLSocket socket =
        (SSLSocket)
            tls.getSocketFactory().createSocket(connected, address.host(), address.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setProtocols(new String[] {Tls.PROTOCOL});
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  /** Whether the controller has sent one of TLS's alerts about our certificate. */
  boolean isRejection(Exception failure) {
    return showsCertificate
        && failure instanceof SSLException
        && String.valueOf(failure.getMessage())
            .matches(".*Received fatal alert: .*(certificate|unknown_ca).*");
  }

  static String explain(SSLException failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure.getCause() instanceof CertificateException) {
      Throwable root = failure;
      while (root.getCause() != null) {
        root = root.getCause();
      }
      return "its certificate is not trusted: " + root.getMessage();
    }
    return message.contains("unrecognized SSL message")
        ? "it does not use TLS"
        : "TLS failed: " + message;
  }

  /** Leaves the token out. */
  @Override
  public String toString() {
    return tls == null ? "plain" : "TLS";
  }
}
