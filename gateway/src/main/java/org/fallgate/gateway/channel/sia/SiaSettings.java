package org.fallgate.gateway.channel.sia;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.ChannelType;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Key;
import org.fallgate.gateway.config.Keys;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.config.Section;
import org.jspecify.annotations.Nullable;

/**
 * An alarm centre's keys, and their values.
 *
 * @param linkTestEvery null for never
 */
public record SiaSettings(Account account, @Nullable Duration linkTestEvery)
    implements ChannelFactory {
  private static final Section KEYS = Section.ofChannel();
  public static final ChannelType TYPE = new ChannelType("sia-dc09", KEYS, SiaSettings::read);

  /** Of the centre's receiver. */
  private static final Key<String> HOST = KEYS.required("host", Addresses::host);

  /** Of the centre's receiver. */
  private static final Key<Integer> PORT = KEYS.required("port", it -> it.integer(1, 65_535));

  /** The subscriber's number. */
  private static final Key<String> ACCOUNT = KEYS.required("account", it -> hex(it, 3, 16));

  /** An AES key; else messages are plain. */
  private static final Key<Optional<Secret>> KEY = KEYS.optionalNotBlank("key", SiaSettings::key);

  /** The R field. */
  private static final Key<String> RECEIVER =
      KEYS.withDefault("receiver", it -> hex(it, 1, 6), "0");

  /** The L field. */
  private static final Key<String> PREFIX = KEYS.withDefault("prefix", it -> hex(it, 1, 6), "0");

  /** The time between link tests, by which the centre notices a dead hub. */
  private static final Key<Optional<Duration>> LINK_TEST_EVERY =
      KEYS.withDefault(
          "link_test_every", ConfigNode::intervalOrNever, Optional.of(Duration.ofMinutes(1)));

  private static SiaSettings read(ConfigNode channel) {
    for (ConfigNode type : channel.get(Keys.ALERTS).items()) {
      if (SiaCodes.of(type.text()).isEmpty()) {
        throw type.refused("SIA has no code for '" + type.text() + "'; remove it");
      }
    }
    return new SiaSettings(
        new Account(
            channel.read(HOST),
            channel.read(PORT),
            channel.read(ACCOUNT),
            channel.read(RECEIVER),
            channel.read(PREFIX),
            channel.read(KEY).orElse(null)),
        channel.read(LINK_TEST_EVERY).orElse(null));
  }

  private static String hex(ConfigNode setting, int fewest, int most) {
    if (!setting.text().matches("\\p{XDigit}{" + fewest + "," + most + "}")) {
      throw setting.refused(
          "cannot be used; give the %s to %s hex digits that the centre gave you"
              .formatted(fewest, most));
    }
    return setting.text().toUpperCase(Locale.ROOT);
  }

  private static Secret key(ConfigNode setting) {
    Secret key = setting.secret();
    if (!key.reveal().matches("(\\p{XDigit}{16}){2,4}")) {
      throw setting.refused("not an AES key; give its bytes as 32, 48 or 64 hex digits");
    }
    return key;
  }

  @Override
  public Channel open(Transports transports) {
    return new SiaChannel(this, transports);
  }

  @Override
  public List<Diagnosis> probe(Transports transports) {
    Transmitter transmitter = new Transmitter(transports.outbound(), account, Clock.systemUTC());
    return transmitter.testLink().join().map(Diagnosis::failed).stream().toList();
  }

  @Override
  public boolean latchesAlarms() {
    return true;
  }

  @Override
  public boolean spares(String messageType) {
    return !AlertTypes.ALL.contains(messageType) || SiaCodes.of(messageType).isEmpty();
  }
}
