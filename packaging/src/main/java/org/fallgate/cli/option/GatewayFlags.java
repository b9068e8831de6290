package org.fallgate.cli.option;

import org.fallgate.gateway.config.Config;
import org.fallgate.simulator.wearable.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach a running gateway, where its config does not say. */
public final class GatewayFlags {
  @Option(
      names = "--url",
      description = "The gateway (default: the config's, or http://127.0.0.1:8080).")
  private @Nullable String url;

  @Option(
      names = "--token",
      defaultValue = "${env:FALLGATE_TOKEN}",
      description = "The admin token (default: FALLGATE_TOKEN, or the config's).")
  private @Nullable String token;

  public Site site(@Nullable Config config) {
    return new Site(config, url, token);
  }
}
