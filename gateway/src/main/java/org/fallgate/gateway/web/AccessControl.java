package org.fallgate.gateway.web;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.incident.Actor;
import org.jspecify.annotations.Nullable;

/** Decides who may use a route. Owned by the event loop. */
final class AccessControl {
  private static final String ROLE = "role";
  private static final String CARER = "carer";
  private static final String WEARER = "wearer";
  private static final String GRANT = "grant";
  private static final String BEARER = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?");

  /** {@code resident} is the one that a sensor's token is good for; {@code name} is a carer's. */
  private record Holder(Secret token, TokenRole role, String resident, @Nullable String name) {}

  private final List<Holder> holders = new ArrayList<>();
  private final LoginThrottle guesses = new LoginThrottle(System::nanoTime);

  /**
   * What a request showed, and what it needed; {@code token} is null on a hub that asks for none.
   */
  record Grant(@Nullable Secret token, Set<TokenRole> allowed, @Nullable String resident) {}

  AccessControl(Config config) {
    configure(config);
  }

  void configure(Config config) {
    holders.clear();
    if (config.http().adminToken() != null) {
      holders.add(new Holder(config.http().adminToken(), TokenRole.ADMIN, "", null));
    }
    config
        .http()
        .carerTokens()
        .forEach(token -> holders.add(new Holder(token, TokenRole.CARER, "", null)));
    config
        .carers()
        .forEach(it -> holders.add(new Holder(it.token(), TokenRole.CARER, "", it.name())));
    for (Config.Resident resident : config.residents()) {
      Secret token = resident.sensor().token();
      if (token != null) {
        holders.add(new Holder(token, TokenRole.SENSOR, resident.id(), null));
      }
    }
  }

  /** Whether no token is asked for, which the config allows only on loopback. */
  boolean open() {
    return holders.stream().noneMatch(holder -> holder.role == TokenRole.ADMIN);
  }

  /** The role of a request that has been let through. */
  static TokenRole role(RoutingContext context) {
    return context.get(ROLE);
  }

  /** Who made a request that has been let through. */
  static Actor actor(RoutingContext context) {
    return new Actor(role(context).word(), context.get(CARER));
  }

  /** The resident whose sensor token let a request through; null for any other token. */
  static @Nullable String wearer(RoutingContext context) {
    return context.get(WEARER);
  }

  /** What let a request through. */
  static Grant grant(RoutingContext context) {
    return context.get(GRANT);
  }

  /** Whether the same request would be let through under the config now in force. */
  boolean stillGood(Grant grant) {
    return open()
        || holders.stream().anyMatch(it -> it.token.equals(grant.token) && may(it, grant));
  }

  private static boolean may(Holder holder, Grant grant) {
    boolean own =
        holder.role != TokenRole.SENSOR
            || grant.resident == null
            || holder.resident.equals(grant.resident);
    return holder.role == TokenRole.ADMIN || (grant.allowed.contains(holder.role) && own);
  }

  /**
   * Runs {@code handler} for the admin and for the {@code allowed} roles, and refuses anyone else.
   */
  Handler<RoutingContext> guard(Set<TokenRole> allowed, Handler<RoutingContext> handler) {
    return context -> {
      context.put(GRANT, new Grant(null, allowed, context.pathParam("id")));
      context.put(ROLE, open() ? local(context.request()) : admit(context, allowed));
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

  private TokenRole admit(RoutingContext context, Set<TokenRole> allowed) {
    HttpServerRequest request = context.request();
    String header = request.getHeader("Authorization");
    boolean bearer = header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length());
    // Some phone apps can set nothing but a URL. URLs leak, so only a sensor's token works there.
    String offered =
        header != null && bearer
            ? header.substring(BEARER.length()).strip()
            : allowed.contains(TokenRole.SENSOR) ? request.getParam("token") : null;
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
    Grant grant = new Grant(holder.token, allowed, context.pathParam("id"));
    context.put(GRANT, grant);
    if (!may(holder, grant)) {
      throw new HttpError(403, "this " + holder.role.word() + " token may not do that");
    }
    if (holder.name != null) {
      context.put(CARER, holder.name);
    }
    if (holder.role == TokenRole.SENSOR) {
      context.put(WEARER, holder.resident);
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
