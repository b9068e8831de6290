package org.fallgate.gateway.web;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Scope;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.incident.Actor;
import org.jspecify.annotations.Nullable;

/** Decides who may use a route. Owned by the event loop. */
final class AccessControl {
  private static final String ROLE = "role";
  private static final String CARER = "carer";
  private static final String SENSOR = "sensor";
  private static final String GRANT = "grant";
  private static final String BEARER = "Bearer ";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?");

  /** {@code sensor} is the one whose token it is; {@code name} is a carer's. */
  private record Holder(
      Secret token, TokenRole role, @Nullable SensorId sensor, @Nullable String name, Scope scope) {
    Holder(Secret token, TokenRole role) {
      this(token, role, null, null, Scope.EVERYONE);
    }
  }

  private final BiFunction<Scope, String, CompletableFuture<Boolean>> incidentIsIn;

  private final List<Holder> holders = new ArrayList<>();
  private final LoginThrottle guesses = new LoginThrottle(System::nanoTime);

  /**
   * What a request showed, and what it needed; {@code token} is null on a hub that asks for none.
   */
  record Grant(
      @Nullable Secret token, Set<TokenRole> allowed, @Nullable String resident, Scope scope) {}

  /** {@code incidentIsIn} says whether the incident with this id is about someone in the scope. */
  AccessControl(Config config, BiFunction<Scope, String, CompletableFuture<Boolean>> incidentIsIn) {
    this.incidentIsIn = incidentIsIn;
    configure(config);
  }

  void configure(Config config) {
    holders.clear();
    if (config.http().adminToken() != null) {
      holders.add(new Holder(config.http().adminToken(), TokenRole.ADMIN));
    }
    config.http().carerTokens().forEach(token -> holders.add(new Holder(token, TokenRole.CARER)));
    config
        .carers()
        .forEach(
            it ->
                holders.add(new Holder(it.token(), TokenRole.CARER, null, it.name(), it.scope())));
    config.relays().forEach(it -> holders.add(new Holder(it.token(), TokenRole.RELAY)));
    for (Config.Sensor sensor : config.sensors()) {
      Secret token = sensor.token();
      if (token != null) {
        holders.add(new Holder(token, TokenRole.SENSOR, sensor.id(), null, Scope.EVERYONE));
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
    return new Actor(Json.word(role(context)), context.get(CARER));
  }

  /** The sensor whose token let a request through; null for any other token. */
  static @Nullable SensorId sensor(RoutingContext context) {
    return context.get(SENSOR);
  }

  /** Whom a request that has been let through may see. Every list is made with it. */
  static Scope scope(RoutingContext context) {
    return grant(context).scope;
  }

  /** What let a request through. */
  static Grant grant(RoutingContext context) {
    return context.get(GRANT);
  }

  /** Whether the same request would be let through under the config now in force. */
  boolean stillGood(Grant grant) {
    return open()
        || holders.stream()
            .anyMatch(
                it ->
                    it.token.equals(grant.token) && it.scope.equals(grant.scope) && may(it, grant));
  }

  private static boolean may(Holder holder, Grant grant) {
    boolean own =
        holder.sensor == null
            || grant.resident == null
            || holder.sensor.resident().equals(grant.resident);
    return holder.role == TokenRole.ADMIN || (grant.allowed.contains(holder.role) && own);
  }

  /**
   * Runs {@code handler} for the admin and for the {@code allowed} roles, and refuses anyone else.
   */
  Handler<RoutingContext> guard(
      Set<TokenRole> allowed, String route, Handler<RoutingContext> handler) {
    return context -> {
      context.put(GRANT, new Grant(null, allowed, context.pathParam("id"), Scope.EVERYONE));
      context.put(ROLE, open() ? local(context.request()) : admit(context, allowed));
      if (scope(context).limited()) {
        keepInScope(context, route, handler);
      } else {
        handler.handle(context);
      }
    };
  }

  /** A request names a resident in its path or its query, or by way of an incident. */
  private void keepInScope(RoutingContext context, String route, Handler<RoutingContext> handler) {
    Scope scope = scope(context);
    String id = context.pathParam("id");
    String resident =
        route.contains("/residents/:id") ? id : context.request().getParam("resident", "");
    if (!resident.isEmpty() && !scope.includes(resident)) {
      throw new HttpError(403, "this token is not for that resident");
    }
    if (!route.contains("/incidents/:id")) {
      handler.handle(context);
      return;
    }
    // The body waits until the handler is there to read it.
    context.request().pause();
    HttpExchanges.when(
        context,
        incidentIsIn.apply(scope, id),
        own -> {
          context.request().resume();
          if (!own) {
            throw new HttpError(404, "no such incident");
          }
          handler.handle(context);
        });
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

  static Optional<String> bearer(HttpServerRequest request) {
    return Optional.ofNullable(request.getHeader("Authorization"))
        .filter(it -> it.regionMatches(true, 0, BEARER, 0, BEARER.length()))
        .map(it -> it.substring(BEARER.length()).strip());
  }

  private TokenRole admit(RoutingContext context, Set<TokenRole> allowed) {
    HttpServerRequest request = context.request();
    Optional<String> bearer = bearer(request);
    // Some phone apps can set nothing but a URL. URLs leak, so only a sensor's token works there.
    String offered =
        bearer.orElse(allowed.contains(TokenRole.SENSOR) ? request.getParam("token") : null);
    if (offered == null) {
      throw new HttpError(401, "no token; send 'Authorization: Bearer <token>'");
    }
    Holder holder = holder(offered, bearer.isEmpty());
    String address = request.connection().remoteAddress().hostAddress();
    if (!guesses.mayAnswer(address, offered, holder == null ? null : holder.token)) {
      throw new HttpError(429, "too many wrong tokens from this address; wait a moment");
    }
    if (holder == null) {
      throw new HttpError(401, "wrong token; use one from the hub's config");
    }
    Grant grant = new Grant(holder.token, allowed, context.pathParam("id"), holder.scope);
    context.put(GRANT, grant);
    if (!may(holder, grant)) {
      throw new HttpError(403, "this " + Json.word(holder.role) + " token may not do that");
    }
    if (holder.name != null) {
      context.put(CARER, holder.name);
    }
    if (holder.sensor != null) {
      context.put(SENSOR, holder.sensor);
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
