package org.fallgate.gateway.web;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/** Decides who may use a route. Owned by the event loop. */
final class AccessControl {
  private static final String ROLE = "role";
  private static final String BEARER = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?");

  /** {@code resident} is the one whose samples a sensor's token may send. */
  private record Holder(Secret token, TokenRole role, String resident) {}

  private final List<Holder> holders = new ArrayList<>();
  private final LoginThrottle guesses = new LoginThrottle(System::nanoTime);

  AccessControl(Config config) {
    if (config.http().adminToken() != null) {
      holders.add(new Holder(config.http().adminToken(), TokenRole.ADMIN, ""));
    }
    config
        .http()
        .carerTokens()
        .forEach(token -> holders.add(new Holder(token, TokenRole.CARER, "")));
    for (Config.Resident resident : config.residents()) {
      if (resident.sensor() instanceof Config.NetworkSensor sensor && sensor.token() != null) {
        holders.add(new Holder(sensor.token(), TokenRole.SENSOR, resident.id()));
      }
    }
  }

  /** Whether no token is asked for, which the config allows only on loopback. */
  boolean open() {
    return holders.isEmpty();
  }

  /** The role of a request that has been let through. */
  static TokenRole role(RoutingContext context) {
    return context.get(ROLE);
  }

  /** Runs {@code handler} for the admin and for {@code needed}, and refuses anyone else. */
  Handler<RoutingContext> guard(TokenRole needed, Handler<RoutingContext> handler) {
    return context -> {
      context.put(ROLE, open() ? local(context.request()) : admit(context, needed));
      handler.handle(context);
    };
  }

  /** A page from another site, open in a browser on this machine, is not a local user. */
  private static TokenRole local(HttpServerRequest request) {
    String host = String.valueOf(request.getHeader("Host"));
    String origin = request.getHeader("Origin");
    if (!LOOPBACK.matcher(host).matches() || (origin != null && !origin.endsWith("://" + host))) {
      throw new HttpError(403, "only this machine is served without tokens; set http.admin_token");
    }
    return TokenRole.ADMIN;
  }

  private TokenRole admit(RoutingContext context, TokenRole needed) {
    HttpServerRequest request = context.request();
    String header = request.getHeader("Authorization");
    boolean bearer = header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length());
    // Some phone apps can set nothing but a URL. URLs leak, so only a sensor's token works there.
    String offered =
        header != null && bearer
            ? header.substring(BEARER.length()).strip()
            : needed == TokenRole.SENSOR ? request.getParam("token") : null;
    if (offered == null) {
      throw new HttpError(401, "no token; send 'Authorization: Bearer <token>'");
    }
    Holder holder = holder(offered, !bearer);
    String address = request.connection().remoteAddress().hostAddress();
    if (!guesses.mayAnswer(address, offered, holder == null ? null : holder.token)) {
      throw new HttpError(429, "too many wrong tokens from this address; wait a moment");
    }
    if (holder == null) {
      throw new HttpError(401, "wrong token; use one from the hub's config");
    }
    boolean own = needed != TokenRole.SENSOR || holder.resident.equals(context.pathParam("id"));
    if (holder.role != TokenRole.ADMIN && !(holder.role == needed && own)) {
      throw new HttpError(403, "this " + holder.role.word() + " token may not do that");
    }
    return holder.role;
  }

  /** Compares with every token, so that the time taken says nothing of which one matched. */
  private @Nullable Holder holder(String offered, boolean sensorsOnly) {
    Holder found = null;
    for (Holder holder : holders) {
      if (holder.token.matches(offered) && (!sensorsOnly || holder.role == TokenRole.SENSOR)) {
        found = holder;
      }
    }
    return found;
  }
}
