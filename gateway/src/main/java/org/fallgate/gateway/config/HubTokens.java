package org.fallgate.gateway.config;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks the tokens that the hub asks of its admin, carers and sensors. */
final class HubTokens {
  private static final int MIN_LENGTH = 16;

  private final Set<Secret> taken = new HashSet<>();

  static Secret read(ConfigNode setting) {
    Secret token = setting.token();
    if (token.reveal().length() < MIN_LENGTH) {
      throw setting.refused(
          "too short; use at least 16 characters, such as the output of 'openssl rand -hex 16'");
    }
    return token;
  }

  static List<Secret> readList(ConfigNode list) {
    return list.items().stream().map(HubTokens::read).toList();
  }

  /** Refuses a token that someone else holds. */
  void claim(ConfigNode setting) {
    if (setting.given() && !taken.add(setting.token())) {
      throw setting.refused("this token is already in use; give each holder their own");
    }
  }

  /** The same for a token that only the web server checks. */
  void claimForWeb(ConfigNode setting) {
    claim(setting);
    if (setting.given() && !setting.root().get(Keys.HTTP).get(Keys.ADMIN_TOKEN).given()) {
      throw setting.refused("no token is checked unless http.admin_token is set; set it");
    }
  }
}
