package org.fallgate.simulator.wearable;

import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.fallgate.gateway.config.Certificates;

/**
 * Pins the certificate in a gateway's config, which is often self-signed and seldom names the
 * loopback address. Any other certificate gets the JDK's usual checks. Safe for any thread.
 */
final class OwnCertificate extends X509ExtendedTrustManager {
  private final List<X509Certificate> pinned;
  private final X509ExtendedTrustManager usual;

  private OwnCertificate(List<X509Certificate> pinned, X509ExtendedTrustManager usual) {
    this.pinned = pinned;
    this.usual = usual;
  }

  static SSLContext trusting(Path pem) {
    try {
      TrustManagerFactory jdk =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      jdk.init((KeyStore) null);
      // The certificates after the first are its issuers.
      List<X509Certificate> own = Certificates.in(pem).stream().limit(1).toList();
      TrustManager trust =
          new OwnCertificate(own, (X509ExtendedTrustManager) jdk.getTrustManagers()[0]);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {trust}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java cannot use TLS (" + e.getMessage() + ")", e);
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    if (!pinned.contains(chain[0])) {
      usual.checkServerTrusted(chain, type, engine);
    }
  }

  /** The JDK's HTTP client uses only an {@link SSLEngine}. */
  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    usual.checkServerTrusted(chain, type, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    usual.checkServerTrusted(chain, type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    usual.checkClientTrusted(chain, type, engine);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    usual.checkClientTrusted(chain, type, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    usual.checkClientTrusted(chain, type);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return usual.getAcceptedIssuers();
  }
}
