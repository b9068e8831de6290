package org.fallgate.gateway.config;

import java.net.URI;
import java.net.URISyntaxException;
import org.apiguardian.api.API;

/** Reads the URLs and MQTT topics that several parts of the config hold. */
@API(status = API.Status.INTERNAL)
public final class Addresses {
  private Addresses() {}

  public static void requireBroker(ConfigNode root, ConfigNode user) {
    if (!root.get("mqtt").given()) {
      throw user.refused("no broker is set; add 'mqtt: {url: \"mqtt://HOST:1883\"}' at top level");
    }
  }

  public static String topic(ConfigNode setting) {
    if (!setting.text().matches("[\\w-]+(/[\\w-]+)*")) {
      throw setting.refused("not a topic; use letters, digits, '-' and '_', with '/' between");
    }
    return setting.text();
  }

  public static Secret webUrl(ConfigNode setting) {
    return new Secret(url(setting, "http", "https://HOST/PATH").toString());
  }

  /** Never quotes the address, since many services keep a key in it. */
  static URI url(ConfigNode setting, String plainScheme, String example) {
    String remedy = "not a usable address; write it like " + example;
    try {
      URI url = new URI(setting.secret().reveal());
      if (url.getHost() == null
          || url.getPort() > 65_535
          || !String.valueOf(url.getScheme()).matches(plainScheme + "s?")) {
        throw setting.refused(remedy);
      }
      if (url.getUserInfo() != null) {
        throw setting.refused("holds a user name; give credentials in their own keys");
      }
      return url;
    } catch (URISyntaxException e) {
      throw setting.refused(remedy);
    }
  }
}
