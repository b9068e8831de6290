package org.fallgate.gateway.net;

import io.vertx.core.MultiMap;
import java.security.cert.X509Certificate;
import java.util.List;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/** A GET, or with a body a POST. One thread fills it in, and then hands it to the client. */
public final class WebRequest {
  final Endpoint url;
  final List<X509Certificate> authorities;
  final MultiMap headers = MultiMap.caseInsensitiveMultiMap().set("User-Agent", "Fallgate");
  @Nullable String body;

  public WebRequest(Secret url) {
    this(url, HttpAccess.NONE, null);
  }

  public WebRequest(Secret url, HttpAccess access, @Nullable Secret bearerToken) {
    this.url = Endpoint.of(url);
    authorities = access.authorities();
    Secret login = access.authorization(bearerToken);
    if (login != null) {
      header("Authorization", login.reveal());
    }
  }

  /** Replaces any header of that name. */
  public WebRequest header(String name, String value) {
    headers.set(name, value);
    return this;
  }

  /** The text is sent as UTF-8. */
  public WebRequest post(String contentType, String text) {
    body = text;
    return header("Content-Type", contentType);
  }
}
