package org.fallgate.gateway.net;

import io.netty.handler.proxy.ProxyConnectException;
import java.net.UnknownHostException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/** Says why a connection failed, in words that never hold its address, which may be a secret. */
public final class Failures {
  public static final String CANNOT_CONNECT = "cannot connect";
  public static final String TIMED_OUT = "no answer in time";
  public static final String UNKNOWN_HOST = "the host name is not known";

  private Failures() {}

  /** The proxy itself could not be reached. */
  static final class ProxyUnreached extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ProxyUnreached() {
      super("cannot reach the proxy; check https_proxy and http_proxy", null, false, false);
    }
  }

  public static String describe(Throwable failure) {
    String reason = "the connection broke";
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof TimeoutException) {
        return TIMED_OUT;
      } else if (cause instanceof ProxyUnreached) {
        return String.valueOf(cause.getMessage());
      } else if (cause instanceof ProxyConnectException) {
        return "the proxy did not let the connection through; check its login, or no_proxy";
      } else if (cause instanceof UnknownHostException) {
        return UNKNOWN_HOST;
      } else if (cause instanceof SSLException) {
        reason = "TLS failed; check the receiver's certificate, ca_file and this machine's clock";
      } else if (OutboundLoop.unreached(cause)) {
        reason = CANNOT_CONNECT;
      }
    }
    return reason;
  }
}
