package org.fallgate.gateway.reload;

import java.nio.file.Path;
import java.time.Instant;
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
import java.util.function.Consumer;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Recurring;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigChange;
import org.fallgate.gateway.config.Zones;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.detection.live.Detection;
import org.fallgate.gateway.detection.live.RuleError;
import org.fallgate.models.ModelException;
import org.fallgate.rules.Compiling;
import org.fallgate.rules.RuleException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a gateway on the newest rules and config that work. Any thread may call; once {@link
 * #serve} has been called, the state belongs to a thread of its own.
 */
public final class LiveRules implements AutoCloseable {
  private static final long LOOK_MS = 1000;
  private static final long SETTLE_MS = 500;
  private static final Logger LOG = LoggerFactory.getLogger(LiveRules.class);

  private final LastGood lastGood;
  private final Zones zones;
  private final FileWatcher saves = new FileWatcher();
  private final Recurring looking = new Recurring("saved rules", this::look);
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1, work -> Daemons.thread("reload", work), new ThreadPoolExecutor.DiscardPolicy());
  private volatile Config config;
  private Set<Path> folders;
  private volatile Detectors detectors;
  private volatile Tuning running = new Tuning(Map.of(), Map.of());
  private volatile @Nullable Path configFile;
  private volatile @Nullable Detection detection;
  private volatile @Nullable Consumer<Config> subscriber;
  private volatile @Nullable RuleError configError;
  private volatile List<String> needRestart = List.of();
  private volatile SelfTest selfTest = new SelfTest(false, Set.of(), "It has not run yet.");
  private volatile boolean compilingEdit;
  private @Nullable String refusal;

  private LiveRules(Config config, Compiling compiling) {
    zones = new Zones(config.dataDir());
    this.config = zones.assign(config);
    zones.keep(this.config);
    folders = ruleFolders(config);
    lastGood = new LastGood(config.dataDir());
    detectors = Detectors.open(Tuning.sources(config), compiling);
  }

  /**
   * Loads the config's rules. If they are broken, it loads the last good ones; it throws only if
   * this data folder has never had any.
   */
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

  /** The config in force, with every resident's zone. */
  public Config config() {
    return config;
  }

  /** What detection should start with. */
  public Detectors detectors() {
    return detectors;
  }

  /** The same, for each sensor. */
  public Map<SensorId, WearerSetup> setups() {
    return running.setups();
  }

  /** Starts watching the rule folders for this detection. Call {@link #stop} before closing it. */
  public void serve(Detection target) {
    target.refused(refusal);
    detection = target;
    lookLater();
  }

  /**
   * Hands each new config over, checked, on this object's thread, once {@link #detectors} and
   * {@link #setups} are those of that config. With no subscriber, only rules and parameters change.
   */
  public void subscribe(Consumer<Config> apply) {
    subscriber = apply;
  }

  public ReloadStatus status() {
    return new ReloadStatus(configError, needRestart, selfTest, compilingEdit);
  }

  /** Takes the config from this file from now on, whenever it is saved. */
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
    Map<SensorId, WearerSetup> setups = Tuning.setups(config);
    try {
      use(Tuning.read(Tuning.sources(config), setups));
      lastGood.keep(running);
    } catch (RuleException | ModelException e) {
      RuntimeException problem = Tuning.located(e, config);
      Tuning good = lastGood.newest().orElseThrow(() -> problem).forSensors(setups.keySet());
      refusal = problem.getMessage();
      LOG.error("Starting with the last good rules, because:\n{}", refusal);
      useOrShipped(good, problem);
      useWhatFits(config);
    }
  }

  /** After an upgrade, or with a site's model gone, the last good rules may be good no longer. */
  private void useOrShipped(Tuning good, RuntimeException problem) {
    try {
      use(good);
    } catch (RuleException | ModelException e) {
      LOG.error("They no longer load, so only the shipped rules run: {}", e.getMessage());
      Map<SensorId, WearerSetup> plain = new LinkedHashMap<>();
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
    SelfTest tested = SelfTest.run(compiled, tuning.setups());
    if (target != null) {
      Map<SensorId, WearerSetup> staying = new LinkedHashMap<>(tuning.setups());
      staying.keySet().removeIf(id -> !target.has(id));
      target.reload(compiled, staying);
    }
    if (!tested.passed()) {
      LOG.error("The self-test failed. {}", tested.detail());
    }
    detectors = compiled;
    running = tuning;
    selfTest = tested;
  }

  private static Set<Path> ruleFolders(Config config) {
    Sources sources = Tuning.sources(config);
    Set<Path> folders = new LinkedHashSet<>();
    config.sensors().forEach(it -> folders.addAll(sources.ruleFolders(it.setup().profile())));
    return folders;
  }

  private void look() {
    zones.saveIfUnsaved();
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
    boolean wasRefused = refusal != null;
    try {
      Path file = configFile;
      Config saved = file == null ? config : zones.assign(ConfigFile.load(file));
      ConfigChange change = ConfigChange.of(config, saved);
      folders = ruleFolders(change.applied());
      refusal = null;
      boolean retuned = retune(change.applied());
      boolean reconfigured = apply(change);
      configError = null;
      if (!retuned && !reconfigured && refusal == null && (asked || wasRefused)) {
        LOG.info("The rules and parameters on disk are the ones running");
      }
    } catch (BadInputException | RuleException | ModelException e) {
      refuseConfig(String.valueOf(e.getMessage()));
    } catch (RuntimeException | LinkageError e) {
      LOG.error("The reload failed", e);
      refuseConfig("the rules and config could not be reloaded (" + e + "); undo the last edit");
    }
    target.refused(refusal);
  }

  /**
   * Returns whether anything changed. Throws, having changed nothing, if the config is at fault.
   */
  private boolean retune(Config next) {
    Tuning before = running;
    try {
      useIfNew(Tuning.read(Tuning.sources(next), Tuning.setups(next)));
      lastGood.keep(running);
    } catch (RuleException | ModelException e) {
      if (Tuning.located(e, next) instanceof BadInputException inConfig) {
        throw inConfig;
      }
      // A broken rule file must not hold up a new resident, a threshold or a withdrawn token.
      refusal = e.getMessage();
      LOG.error("The last good rules keep running, because:\n{}", refusal);
      useWhatFits(next);
    }
    return running != before;
  }

  /**
   * Puts the config's setups on the rule files that are running. A resident whose setup needs the
   * refused files keeps the old one, and the refusal says so.
   */
  private void useWhatFits(Config source) {
    Map<SensorId, WearerSetup> setups = Tuning.setups(source);
    running
        .setups()
        .forEach(
            (id, old) -> {
              String misfit = setups.containsKey(id) ? misfit(setups.get(id)) : null;
              if (misfit != null) {
                setups.put(id, old);
                String held =
                    "The settings saved for %s are not in force until that is corrected (%s)."
                        .formatted(id, misfit);
                LOG.warn(held);
                refusal += "\n" + held;
              }
            });
    try {
      useIfNew(new Tuning(running.files(), setups));
    } catch (RuleException e) {
      throw Tuning.located(e, source);
    }
  }

  /** Why the running rules cannot take this setup; null if they can. */
  private @Nullable String misfit(WearerSetup setup) {
    if (!running.files().containsKey(setup.profile())) {
      return "profile " + setup.profile() + " is not loaded";
    }
    try {
      detectors.values(setup);
      return null;
    } catch (RuleException e) {
      return e.getMessage();
    }
  }

  private void useIfNew(Tuning tuning) {
    if (!tuning.equals(running)) {
      compilingEdit = true;
      try {
        use(tuning);
      } finally {
        compilingEdit = false;
      }
      LOG.info("Reloaded the rules and parameters");
    }
  }

  /** Returns whether anything changed. */
  private boolean apply(ConfigChange change) {
    if (!change.needRestart().isEmpty() && !change.needRestart().equals(needRestart)) {
      LOG.warn(
          "{} changes {}, which will need a restart",
          config.source(),
          String.join(", ", change.needRestart()));
    }
    needRestart = change.needRestart();
    Consumer<Config> apply = subscriber;
    boolean changed = !change.applied().equals(config);
    if (changed && apply != null) {
      zones.keep(change.applied());
      apply.accept(change.applied());
      LOG.info("Reloaded {}", config.source());
    }
    config = change.applied();
    return changed;
  }

  private void refuseConfig(String message) {
    // Programs look for a refused config under the rules' error too.
    refusal = message;
    configError = new RuleError(Instant.now(), null, message);
    if (!thread.isShutdown()) {
      LOG.error("The last good config and rules keep running, because:\n{}", message);
    }
  }
}
