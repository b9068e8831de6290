package org.fallgate.gateway.config;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.DurableFile;
import org.fallgate.gateway.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Each resident's number at an alarm centre. The centre sends help to the room that it has on file
 * for a number, so a resident is given one once, and it is never given to anyone else. They are
 * kept outside the database, to outlive a damaged one. One thread at a time may call.
 */
public final class Zones {
  private static final Logger LOG = LoggerFactory.getLogger(Zones.class);

  /**
   * @param byResident also of those who have left the config, in case they return
   * @param used every number that anyone has ever had
   */
  record Saved(Map<String, Integer> byResident, Set<Integer> used) {
    Saved {
      byResident = new TreeMap<>(byResident);
      used = new TreeSet<>(used);
    }
  }

  private final Path file;
  private Saved known = new Saved(Map.of(), Set.of());
  private boolean unsaved;

  /** Only reads, so the hub may be running. Throws {@link BadInputException} if it may not read. */
  public Zones(Path dataDir) {
    file = dataDir.resolve("zones.json");
    try {
      known = Json.read(Files.readString(file), Saved.class);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": cannot be read; run this as the gateway's user");
    } catch (IOException | UncheckedIOException e) {
      if (Files.exists(file)) {
        LOG.error("{} is damaged, so zones are numbered afresh; check them with the centre", file);
      }
    }
  }

  /**
   * The config with a zone for every resident. A newcomer takes the lowest number that was never
   * used. Throws {@link BadInputException} if the config gives away a number that is in use.
   */
  public Config assign(Config config) {
    Map<Integer, String> given = new HashMap<>();
    config.residents().stream()
        .filter(it -> it.zone() != null)
        .forEach(it -> given.put(it.zone(), it.id()));
    List<Config.Resident> residents = new ArrayList<>();
    int free = 0;
    for (Config.Resident resident : config.residents()) {
      Integer zone =
          resident.zone() == null ? known.byResident.get(key(resident)) : resident.zone();
      if (zone == null) {
        do {
          free++;
        } while (given.containsKey(free) || known.used.contains(free));
        zone = free;
      }
      String other = given.getOrDefault(zone, resident.id());
      if (!other.equals(resident.id())) {
        throw new BadInputException(
            "%s: residents: '%s' has zone %d already, so '%s' cannot have it; choose another, or give '%2$s' a 'zone' too"
                .formatted(config.source(), resident.id(), zone, other));
      }
      residents.add(resident.withZone(zone));
    }
    return config.withResidents(List.copyOf(residents));
  }

  /** Remembers the zones of a config that came from {@link #assign} and is now in force. */
  public void keep(Config config) {
    Saved next = new Saved(known.byResident, known.used);
    for (Config.Resident resident : config.residents()) {
      Integer zone = Objects.requireNonNull(resident.zone());
      next.byResident.values().remove(zone);
      next.byResident.put(key(resident), zone);
      next.used.add(zone);
    }
    unsaved |= !next.equals(known);
    known = next;
    saveIfUnsaved();
  }

  /** A digest, so that erasing a resident's data leaves no id behind. */
  private static String key(Config.Resident resident) {
    return UUID.nameUUIDFromBytes(resident.id().getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** A full disk is no reason to refuse a resident, so call this until it has worked. */
  public void saveIfUnsaved() {
    try {
      if (unsaved) {
        DurableFile.write(file, Json.write(known));
      }
      unsaved = false;
    } catch (IOException e) {
      LOG.debug("Cannot write {}: {}", file, e.toString());
    }
  }
}
