package org.fallgate.gateway.config;

import java.net.InetAddress;
import java.net.UnknownHostException;

/** Reads the hosts, URLs and MQTT topics that several parts of the config hold. */
public final class Addresses {
  private Addresses() {}

  public static void requireBroker(ConfigNode user) {
    if (!user.root().get(Keys.MQTT).given()) {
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
    url(setting, "http", "https://HOST/PATH");
    return setting.secret();
  }

  /** A host's name or IP address, by itself. */
  public static String host(ConfigNode setting) {
    String text = setting.text();
    String host = text.matches("[\\p{XDigit}.]*(:[\\p{XDigit}.]*){2,}") ? "[" + text + "]" : text;
    if (Endpoint.parse("tcp://" + host).filter(it -> it.host().equals(host)).isEmpty()) {
      throw setting.refused("not a host; give a name or an IP address, with no scheme or port");
    }
    return host;
  }

  static Endpoint brokerUrl(ConfigNode setting) {
    return url(setting, "mqtt", "mqtt://HOST:1883");
  }

  /** Only literal addresses, so that a start never waits on a name server. */
  static InetAddress ipAddress(ConfigNode setting) {
    String text = setting.text();
    String remedy = "'" + text + "' is not an IP address; write it like 127.0.0.1";
    String octet = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    if (!text.matches(
        "localhost|(" + octet + "\\.){3}" + octet + "|\\p{XDigit}*:[\\p{XDigit}:.]+")) {
      throw setting.refused(remedy);
    }
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw setting.refused(remedy);
    }
  }

  /** Never quotes the address, since many services keep a key in it. */
  private static Endpoint url(ConfigNode setting, String plainScheme, String example) {
    Endpoint url =
        Endpoint.parse(setting.secret().reveal())
            .filter(it -> it.scheme().matches(plainScheme + "s?"))
            .orElseThrow(() -> setting.refused("not a usable address; write it like " + example));
    if (url.userInfo() != null) {
      throw setting.refused("holds a user name; give credentials in their own keys");
    }
    return url;
  }
}
