package org.fallgate.gateway.net;

import io.vertx.core.net.TrustOptions;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Which certificates a server may show.
 *
 * @param authorities empty for Java's trust store
 */
public record Trust(List<X509Certificate> authorities, String host) {
  private static final Integer DNS_NAME = 2;

  /**
   * Java refuses every certificate for a name with an underscore. For such a host its check must be
   * off, and {@link #options} demands a certificate with exactly that name.
   */
  public static boolean javaChecksName(String host) {
    return !host.contains("_");
  }

  public TrustOptions options() {
    try {
      TrustManagerFactory factory =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(authorities.isEmpty() ? null : store());
      return javaChecksName(host)
          ? TrustOptions.wrap(factory)
          : TrustOptions.wrap(
              new ExactName((X509TrustManager) factory.getTrustManagers()[0], host));
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("Java's trust store cannot be read", e);
    }
  }

  private KeyStore store() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (X509Certificate authority : authorities) {
      store.setCertificateEntry("authority-" + store.size(), authority);
    }
    return store;
  }

  private record ExactName(X509TrustManager chains, String host) implements X509TrustManager {
    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      chains.checkServerTrusted(chain, authType);
      boolean named =
          Objects.requireNonNullElse(chain[0].getSubjectAlternativeNames(), List.<List<?>>of())
              .stream()
              .anyMatch(it -> DNS_NAME.equals(it.get(0)) && host.equalsIgnoreCase("" + it.get(1)));
      if (!named) {
        throw new CertificateException("the certificate is for another host");
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      throw new CertificateException("only servers are checked");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return chains.getAcceptedIssuers();
    }
  }
}
