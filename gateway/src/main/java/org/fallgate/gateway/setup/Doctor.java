package org.fallgate.gateway.setup;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.EatenSecrets;
import org.fallgate.gateway.detection.Detectors;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.sensor.ble.BluetoothState;
import org.fallgate.models.Manifest;
import org.fallgate.models.Model;
import org.fallgate.models.ModelException;
import org.fallgate.rules.RuleException;
import org.jspecify.annotations.Nullable;

/** Looks at everything that a gateway depends on. It sends no alert and changes no setting. */
public final class Doctor {

  private final Consumer<Check> sink;

  /** Checks are handed over as they are made, since some take seconds. */
  public Doctor(Consumer<Check> sink) {
    this.sink = sink;
  }

  /** What can be checked before there is a config. */
  public void examine() {
    sink.accept(java());
    sink.accept(
        Check.warn("config", "none given; write one with 'init', or name it with --config"));
    bluetooth(null, false);
    detection(
        Sources.installed(), Map.of(SensorId.parse("the defaults"), WearerSetup.DEFAULT), null);
    Path here = Path.of("").toAbsolutePath();
    sink.accept(MachineChecks.disk(here, here.toFile().getUsableSpace(), 0));
    sink.accept(MachineChecks.clock(ZonedDateTime.now(), MachineChecks.clockSynchronised()));
  }

  public void examine(Config config, Path file) {
    sink.accept(java());
    sink.accept(Check.ok("config", file + ", " + config.residents().size() + " resident(s)"));
    EatenSecrets.in(file).forEach(it -> sink.accept(Check.warn("config", it)));
    if (config.sensors().stream().anyMatch(it -> it.bluetooth() != null)) {
      bluetooth(config.ble().bus(), config.relays().isEmpty());
    } else {
      sink.accept(Check.ok("bluetooth", "not needed, since no resident has a Bluetooth sensor"));
    }
    Path data = MachineChecks.nearestExisting(config.dataDir());
    permissions(config, file, data);
    detection(Tuning.sources(config), Tuning.setups(config), config);
    long free = data.toFile().getUsableSpace();
    sink.accept(MachineChecks.disk(config.dataDir(), free, config.retention().maxBytes()));
    sink.accept(
        MachineChecks.clock(
            ZonedDateTime.now(config.hub().zone()), MachineChecks.clockSynchronised()));
    CareChecks.examine(config, sink);
  }

  private static Check java() {
    return MachineChecks.java(Runtime.version().toString(), System.getProperty("os.arch"));
  }

  private void bluetooth(@Nullable String bus, boolean needed) {
    BluetoothState state = BluetoothState.check(bus);
    Check.Result otherwise = needed ? Check.Result.FAIL : Check.Result.WARN;
    Check.Result result = state == BluetoothState.READY ? Check.Result.OK : otherwise;
    sink.accept(new Check("bluetooth", result, state.message()));
  }

  private void permissions(Config config, Path file, Path data) {
    String subject = "permissions";
    List<Check> found = new ArrayList<>();
    if (!Files.isDirectory(data) || !Files.isWritable(data)) {
      found.add(
          Check.fail(
              subject,
              "cannot write in " + data + "; run as the gateway's user, or change data_dir"));
    }
    if (MachineChecks.allows(file, PosixFilePermission.OTHERS_READ)) {
      found.add(
          Check.warn(subject, "anyone here can read the config; run 'chmod o= " + file + "'"));
    }
    Path rules = config.detectors().siteRules();
    if (rules != null && MachineChecks.allows(rules, PosixFilePermission.OTHERS_WRITE)) {
      found.add(
          Check.warn(
              subject, "anyone here can add rules, which are code; run 'chmod o-w " + rules + "'"));
    }
    if (found.isEmpty()) {
      found.add(Check.ok(subject, "the data folder can be written, and the config is private"));
    }
    found.forEach(sink);
  }

  private void detection(
      Sources sources, Map<SensorId, WearerSetup> setups, @Nullable Config config) {
    try (Detectors base = Detectors.open(sources)) {
      Tuning tuning = Tuning.read(sources, setups);
      Detectors detectors = tuning.compile(base);
      sink.accept(Check.ok("rules", "they compile, and every parameter is in range"));
      List<String> names =
          tuning.files().keySet().stream()
              .flatMap(profile -> detectors.rules(profile).models().stream())
              .distinct()
              .toList();
      for (String name : names) {
        Model model = detectors.models().get(name);
        Manifest manifest = model.manifest();
        model.classify(new float[manifest.window() * manifest.signals().size()]);
      }
      sink.accept(Check.ok("models", "checked and run: " + String.join(", ", names)));
      SelfTest test = SelfTest.run(detectors, setups);
      sink.accept(
          new Check(
              "self-test", test.passed() ? Check.Result.OK : Check.Result.FAIL, test.detail()));
    } catch (RuleException e) {
      RuntimeException problem = config == null ? e : Tuning.located(e, config);
      sink.accept(Check.fail("rules", String.valueOf(problem.getMessage())));
      sink.accept(Check.warn("models", "not checked; correct the rules first"));
    } catch (ModelException e) {
      sink.accept(Check.fail("models", String.valueOf(e.getMessage())));
    } catch (LinkageError e) {
      sink.accept(
          Check.fail(
              "models",
              "ONNX Runtime cannot be loaded ("
                  + e.getMessage()
                  + "); use a 64-bit Debian 12 or"
                  + " newer, with a temporary folder from which programs may run"));
    }
  }
}
