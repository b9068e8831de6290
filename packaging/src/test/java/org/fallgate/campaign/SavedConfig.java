package org.fallgate.campaign;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.Hub;

/** The hub's config, saved whole or cut short, as by an editor that dies. Campaign thread. */
final class SavedConfig {
  /** With no reminder or later step, the first message alone must get through. */
  private static final String START =
      "data_dir: disk/data\nrepeat_every: 1h\n" + Hub.HTTP + RelayedResident.RELAYS;

  private final Path file;
  private final List<String> residents;
  private final List<String> channels;

  SavedConfig(Path file, List<String> residentIds, List<Phone> phones) {
    this.file = file;
    residents =
        Stream.concat(
                residentIds.stream().map("{id: %s, sensor: {type: network}}"::formatted),
                Stream.of(RelayedResident.ENTRY))
            .toList();
    channels =
        phones.stream()
            .map(it -> "{id: %s, type: webhook, url: '%s'}".formatted(it.channel(), it.url()))
            .toList();
  }

  void saveWhole() throws IOException {
    Files.writeString(file, whole());
  }

  /** Ends just before the key, or just after it. */
  void saveWithoutChannels(Random random) throws IOException {
    String key = random.nextBoolean() ? "channels:\n" : "";
    Files.writeString(file, START + list("residents", residents) + key);
  }

  /** A file that has its channels first is still a good config when it is cut. */
  void saveWithoutSomeResidents(Random random) throws IOException {
    List<String> kept = residents.subList(0, 1 + random.nextInt(residents.size() - 1));
    Files.writeString(file, START + list("channels", channels) + list("residents", kept));
  }

  void saveCutAnywhere(Random random) throws IOException {
    String text = whole().strip();
    Files.writeString(file, text.substring(0, random.nextInt(text.length())));
  }

  private String whole() {
    return START + list("residents", residents) + list("channels", channels);
  }

  private static String list(String key, List<String> items) {
    return items.stream().collect(Collectors.joining("\n  - ", key + ":\n  - ", "\n"));
  }
}
