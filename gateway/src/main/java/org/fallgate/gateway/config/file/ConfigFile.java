package org.fallgate.gateway.config.file;

import java.nio.file.Path;
import java.util.List;
import org.fallgate.gateway.channel.mqtt.MqttSettings;
import org.fallgate.gateway.channel.ntfy.NtfySettings;
import org.fallgate.gateway.channel.sia.SiaSettings;
import org.fallgate.gateway.channel.webhook.WebhookSettings;
import org.fallgate.gateway.config.ChannelType;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.ConfigReader;

/** Reads a config, or throws {@code BadInputException} with the line and the remedy. */
public final class ConfigFile {
  private static final List<ChannelType> CHANNEL_TYPES =
      List.of(WebhookSettings.TYPE, NtfySettings.TYPE, MqttSettings.TYPE, SiaSettings.TYPE);

  private ConfigFile() {}

  public static Config load(Path file) {
    return ConfigReader.read(ConfigNode.load(file), CHANNEL_TYPES);
  }

  /** Reads YAML text whose relative paths start from {@code folder}. */
  public static Config parse(String yaml, Path folder) {
    return ConfigReader.read(
        ConfigNode.parse(yaml, "config", folder, System::getenv), CHANNEL_TYPES);
  }
}
