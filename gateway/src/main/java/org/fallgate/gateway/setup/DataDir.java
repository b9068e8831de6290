package org.fallgate.gateway.setup;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.gateway.config.Config;
import org.slf4j.LoggerFactory;

/** Makes the data folder, and keeps a second gateway out of it: both would send every alert. */
public final class DataDir {
  private static final long FULL_BELOW_BYTES = 1 << 20;

  private DataDir() {}

  /** The claim lasts until the result is closed or the process ends. */
  public static AutoCloseable claim(Config config) {
    Path folder = config.dataDir();
    String place = config.source() + ": data_dir: ";
    try {
      PrivateFiles.createDirectories(folder);
      FileChannel lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new BadInputException(
            place + "another gateway is using " + folder + "; stop it, or choose another folder");
      }
      return lock;
    } catch (IOException e) {
      if (!onSickDisk(folder, e)) {
        throw new BadInputException(
            place + "cannot write in " + folder + "; choose a folder that this user may write in");
      }
      LoggerFactory.getLogger(DataDir.class)
          .error("Cannot write in {}: {}", folder, e.getMessage());
      return () -> {};
    }
  }

  private static boolean tryLock(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  /** A full card, or a worn one that Linux has made read-only, is no reason to watch nobody. */
  private static boolean onSickDisk(Path folder, IOException cause) {
    String reason = String.valueOf(cause.getMessage());
    return reason.contains("No space left")
        || (Files.isDirectory(folder)
            && (reason.contains("Read-only")
                || folder.toFile().getUsableSpace() < FULL_BELOW_BYTES));
  }
}
