package org.fallgate.gateway.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;

/** Reads a {@code ca_file}. */
public final class Certificates {
  private Certificates() {}

  /** Empty if the file cannot be read, or holds no certificate. */
  public static List<X509Certificate> in(Path pem) {
    try (InputStream in = Files.newInputStream(pem)) {
      return CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
          .map(X509Certificate.class::cast)
          .toList();
    } catch (CertificateException | IOException e) {
      return List.of();
    }
  }
}
