package org.fallgate.gateway.tuning;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Detection;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.models.ModelException;
import org.fallgate.rules.Compiling;
import org.fallgate.rules.RuleException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a gateway on the newest rules and parameters that work. Any thread may call; once {@link
 * #serve} has been called, the state belongs to a thread of its own.
 */
public final class LiveRules implements AutoCloseable {
  private static final long LOOK_MS = 1000;
  private static final long SETTLE_MS = 500;
  private static final Logger LOG = LoggerFactory.getLogger(LiveRules.class);

  private final Config started;
  private final LastGood lastGood;
  private final FileWatcher saves = new FileWatcher();
  private final Recurring looking = new Recurring("saved rules", this::look);
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, LiveRules::daemon, new ThreadPoolExecutor.DiscardPolicy());
  private Config config;
  private Set<Path> folders;
  private volatile Detectors detectors;
  private volatile Tuning running = new Tuning(Map.of(), Map.of());
  private volatile @Nullable Path configFile;
  private volatile @Nullable Detection detection;
  private @Nullable String refusal;

  private LiveRules(Config config, Compiling compiling) {
    started = config;
    this.config = config;
    folders = ruleFolders(config);
    lastGood = new LastGood(config.dataDir());
    detectors = Detectors.open(Tuning.sources(config), compiling);
  }

  /**
   * Loads the config's rules. If they are broken, it loads the last good ones; it throws only if
   * this data folder has never had any.
   */
  public static LiveRules open(Config config) {
    return open(config, Compiling.APART);
  }

  public static LiveRules open(Config config, Compiling compiling) {
    LiveRules rules = new LiveRules(config, compiling);
    try {
      rules.start();
      return rules;
    } catch (RuntimeException e) {
      rules.close();
      throw e;
    }
  }

  /** What detection should start with. */
  public Detectors detectors() {
    return detectors;
  }

  /** The same, by resident id. */
  public Map<String, WearerSetup> setups() {
    return running.setups();
  }

  /** Starts watching the rule folders for this detection. Call {@link #stop} before closing it. */
  public void serve(Detection target) {
    target.refused(refusal);
    detection = target;
    lookLater();
  }

  /** Takes parameters from this file from now on, whenever it is saved. */
  public void follow(Path file) {
    configFile = file;
  }

  /** Reads everything again, saved or not. The result is done once the edit is taken or refused. */
  public Future<?> reload() {
    return thread.submit(() -> reread(true));
  }

  /** Stops watching. Detection may still be draining, so the models stay open. */
  public void stop() {
    thread.shutdownNow();
    try {
      thread.awaitTermination(3, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    stop();
    detectors.close();
  }

  private void start() {
    Map<String, WearerSetup> setups = Tuning.setups(config);
    try {
      use(Tuning.read(Tuning.sources(config), setups));
      lastGood.keep(running);
    } catch (RuleException | ModelException e) {
      RuntimeException problem = Tuning.located(e, config);
      Tuning good = lastGood.newest().orElseThrow(() -> problem).forResidents(setups.keySet());
      refusal = problem.getMessage();
      LOG.error("Starting with the last good rules, because:\n{}", refusal);
      useOrShipped(good, problem);
    }
  }

  /** After an upgrade, or with a site's model gone, the last good rules may be good no longer. */
  private void useOrShipped(Tuning good, RuntimeException problem) {
    try {
      use(good);
    } catch (RuleException | ModelException e) {
      LOG.error("They no longer load, so only the shipped rules run: {}", e.getMessage());
      Map<String, WearerSetup> plain = new LinkedHashMap<>();
      good.setups()
          .forEach((id, old) -> plain.put(id, WearerSetup.DEFAULT.withPlacement(old.placement())));
      try {
        use(Tuning.read(Sources.installed(), plain));
      } catch (RuleException | ModelException alsoBroken) {
        throw problem;
      }
    }
  }

  private void use(Tuning tuning) {
    Detectors compiled = tuning.compile(detectors);
    Detection target = detection;
    if (target != null) {
      target.reload(compiled, tuning.setups());
    }
    detectors = compiled;
    running = tuning;
  }

  private static Set<Path> ruleFolders(Config config) {
    Sources sources = Tuning.sources(config);
    Set<Path> folders = new LinkedHashSet<>();
    config.residents().forEach(it -> folders.addAll(sources.ruleFolders(it.setup().profile())));
    return folders;
  }

  private void look() {
    Set<Path> watched = new LinkedHashSet<>(folders);
    Path file = configFile;
    if (file != null) {
      watched.add(file);
    }
    if (saves.settledChange(watched)) {
      reread(false);
    }
  }

  private void lookLater() {
    thread.schedule(
        () -> {
          looking.run();
          lookLater();
        },
        saves.atRest() ? LOOK_MS : SETTLE_MS,
        TimeUnit.MILLISECONDS);
  }

  private void reread(boolean asked) {
    Detection target = Objects.requireNonNull(detection, "serve comes first");
    try {
      Path file = configFile;
      config = file == null ? config : Config.load(file);
      folders = ruleFolders(config);
      Map<String, WearerSetup> setups = new LinkedHashMap<>(running.setups());
      config.residents().forEach(resident -> setups.replace(resident.id(), resident.setup()));
      Tuning tuning = Tuning.read(Tuning.sources(config), setups);
      if (!tuning.equals(running)) {
        use(tuning);
        LOG.info("Reloaded the rules and parameters");
      } else if (asked || refusal != null) {
        LOG.info("The rules and parameters on disk are the ones running");
      }
      lastGood.keep(tuning);
      refusal = null;
      if (!fixedParts(config).equals(fixedParts(started))) {
        LOG.warn("{} has other changes too, which need a restart", config.source());
      }
    } catch (RuleException | ModelException | BadInputException e) {
      refuse(Tuning.located(e, config).getMessage());
    } catch (RuntimeException | LinkageError e) {
      refuse("the rules could not be reloaded (" + e + "); undo the last edit");
    }
    target.refused(refusal);
  }

  private void refuse(@Nullable String message) {
    refusal = message;
    if (!thread.isShutdown()) {
      LOG.error("The last good rules keep running, because:\n{}", message);
    }
  }

  /** What only a restart can change. */
  private static List<?> fixedParts(Config config) {
    return Arrays.asList(
        config.dataDir(),
        config.hub(),
        config.http(),
        config.residents().stream().map(it -> List.of(it.id(), it.name(), it.sensor())).toList(),
        config.channels(),
        config.escalation(),
        config.actuators(),
        config.mqtt(),
        config.ble(),
        config.detectors().extraModels(),
        config.detectors().provider(),
        config.retention(),
        config.heartbeat());
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "rules");
    thread.setDaemon(true);
    return thread;
  }
}
