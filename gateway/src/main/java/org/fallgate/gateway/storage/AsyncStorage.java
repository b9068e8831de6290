package org.fallgate.gateway.storage;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.clock.Clocks;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The incident thread's only way to the {@link Storage}, which has a thread of its own, so that a
 * disk that hangs holds up no alert. Work is done in order, and its results complete in that order
 * on the incident thread, which owns this object.
 */
public final class AsyncStorage {
  private static final Logger LOG = LoggerFactory.getLogger(AsyncStorage.class);
  private static final int READS_GIVE_UP_SECONDS = 5;
  private static final int HUNG_SECONDS = 10;
  private static final String HUNG = "the disk has stopped answering";

  private final Storage storage;
  private final Executor storageThread;
  private final Executor owner;
  private final BiConsumer<String, String> alarm;
  private final Set<Runnable> impatient = new LinkedHashSet<>();
  private int waiting;
  private int silentSeconds;

  /** {@code alarm} is given an alert type and a sentence, on the incident thread. */
  public AsyncStorage(
      Path dataDir,
      Clocks clocks,
      Executor storageThread,
      Executor owner,
      BiConsumer<String, String> alarm) {
    storage =
        new Storage(dataDir, clocks, (type, text) -> owner.execute(() -> alarm.accept(type, text)));
    this.storageThread = storageThread;
    this.owner = owner;
    this.alarm = alarm;
  }

  /** Waits for as long as the disk takes, so give it nothing more of a kind until this is done. */
  <T> CompletableFuture<T> submit(Function<Storage, T> work) {
    waiting++;
    return CompletableFuture.supplyAsync(() -> work.apply(storage), storageThread)
        .whenCompleteAsync(
            (result, failure) -> {
              waiting--;
              silentSeconds = 0;
              if (failure != null && !(failure.getCause() instanceof BadInputException)) {
                LOG.error("Storage work failed", failure);
              }
            },
            owner);
  }

  CompletableFuture<?> run(Consumer<Storage> work) {
    return submit(
        it -> {
          work.accept(it);
          return true;
        });
  }

  /**
   * Like {@link #submit}, but gives {@code otherwise} if the disk does not answer for some seconds.
   */
  <T> CompletableFuture<T> ask(Function<Storage, T> work, T otherwise) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    Runnable giveUp = () -> answer.complete(otherwise);
    if (silentSeconds >= READS_GIVE_UP_SECONDS) {
      giveUp.run();
    } else {
      impatient.add(giveUp);
      submit(work)
          .whenComplete(
              (result, failure) -> {
                impatient.remove(giveUp);
                answer.complete(failure == null ? result : otherwise);
              });
    }
    return answer;
  }

  /** Empty if the database cannot be read, or does not answer. */
  <T> CompletableFuture<Optional<T>> read(Database.Work<T> work) {
    return ask(it -> it.read(work), Optional.<T>empty());
  }

  /** One transaction. Completes with false when the disk refused. */
  CompletableFuture<Boolean> write(Database.Work<?> work) {
    return submit(it -> it.write(work).isPresent()).exceptionally(failure -> false);
  }

  /** For a small file beside the database, which may hang just as that does. */
  public <T> CompletableFuture<T> onStorageThread(Supplier<T> work) {
    return submit(it -> work.get());
  }

  /** Follows the work that it has been given. */
  public void close() {
    run(Storage::checkpoint);
    run(Storage::close);
  }

  /** Call it each second. Counting calls, and not time, leaves out a pause of the whole process. */
  public void watch() {
    silentSeconds = waiting == 0 ? 0 : silentSeconds + 1;
    if (silentSeconds >= READS_GIVE_UP_SECONDS) {
      List<Runnable> all = List.copyOf(impatient);
      impatient.clear();
      all.forEach(Runnable::run);
    }
    if (silentSeconds == HUNG_SECONDS) {
      alarm.accept(
          AlertTypes.STORAGE_FAULT,
          "Alerts still go out, but incidents are not being saved: " + HUNG + ".");
    }
  }

  public @Nullable String problem() {
    return silentSeconds >= HUNG_SECONDS ? HUNG : storage.problem();
  }
}
