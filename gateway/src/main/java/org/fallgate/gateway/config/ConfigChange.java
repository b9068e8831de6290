package org.fallgate.gateway.config;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.fallgate.gateway.BadInputException;

/**
 * What a running hub can take of a config that has just been saved.
 *
 * @param applied the saved config, but with the running values of the keys that need a restart
 * @param needRestart those of these keys that the saved config changes
 */
public record ConfigChange(Config applied, List<String> needRestart) {
  private static final Map<Key<?>, Function<Config, ?>> FIXED = fixedKeys();

  private static Map<Key<?>, Function<Config, ?>> fixedKeys() {
    Map<Key<?>, Function<Config, ?>> keys = new LinkedHashMap<>();
    keys.put(Keys.DATA_DIR, Config::dataDir);
    keys.put(Keys.HUB_ID, it -> it.hub().id());
    keys.put(Keys.TIMEZONE, it -> it.hub().zone());
    keys.put(Keys.BIND, it -> it.http().bind());
    keys.put(Keys.PORT, it -> it.http().port());
    keys.put(Keys.TLS, it -> Optional.ofNullable(it.http().tls()));
    keys.put(Keys.BLE_BACKEND, it -> it.ble().backend());
    keys.put(Keys.BLE_BUS, it -> Optional.ofNullable(it.ble().bus()));
    keys.put(Keys.MODELS_DIR, it -> Optional.ofNullable(it.detectors().extraModels()));
    keys.put(Keys.PROVIDER, it -> it.detectors().provider());
    return keys;
  }

  /** Throws {@link BadInputException} if the saved config would not be safe on the running hub. */
  public static ConfigChange of(Config running, Config saved) {
    InetAddress bound = running.http().bind();
    if (!bound.isLoopbackAddress() && saved.http().adminToken() == null) {
      throw new BadInputException(
          "%s: http.admin_token: other machines can reach this hub on %s until it is restarted; keep the token, or restart"
              .formatted(saved.source(), bound.getHostAddress()));
    }
    if (saved.nobodyToCall() && !running.nobodyToCall() && !saved.emptyChannels()) {
      throw new BadInputException(
          "%s: channels: nobody would be called for '%s' any more; if the file was cut short, save it whole, and if that is meant, write 'channels: []'"
              .formatted(saved.source(), saved.residents().get(0).id()));
    }
    List<String> changed =
        FIXED.entrySet().stream()
            .filter(key -> !key.getValue().apply(running).equals(key.getValue().apply(saved)))
            .map(key -> key.getKey().path())
            .toList();
    return new ConfigChange(keepingFixedKeys(running, saved), changed);
  }

  private static Config keepingFixedKeys(Config running, Config saved) {
    Config.Http bound = running.http();
    Config.Http http = saved.http();
    return new Config(
        saved.source(),
        running.dataDir(),
        new Config.Hub(running.hub().id(), saved.hub().name(), running.hub().zone()),
        new Config.Http(
            bound.bind(),
            bound.port(),
            http.adminToken(),
            http.carerTokens(),
            http.publicUrl(),
            bound.tls()),
        saved.residents(),
        saved.channels(),
        saved.escalation(),
        saved.actuators(),
        saved.mqtt() == null ? null : forHub(saved.mqtt(), running.hub().id()),
        running.ble(),
        new Config.Detectors(
            saved.detectors().siteRules(),
            running.detectors().extraModels(),
            running.detectors().provider(),
            saved.detectors().places()),
        saved.retention(),
        saved.heartbeat(),
        saved.carers(),
        saved.relays(),
        saved.arriveWithin(),
        saved.unwatchedAfter(),
        saved.emptyChannels());
  }

  /** The hub's id is the last level of its base topic. */
  private static Config.Mqtt forHub(Config.Mqtt it, String hubId) {
    String baseTopic = it.baseTopic().substring(0, it.baseTopic().lastIndexOf('/') + 1) + hubId;
    return new Config.Mqtt(
        it.host(), it.port(), it.tls(), it.caFile(), it.username(), it.password(), baseTopic);
  }
}
