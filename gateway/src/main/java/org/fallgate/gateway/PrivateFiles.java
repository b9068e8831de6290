package org.fallgate.gateway;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Files and folders for health data: only their owner can open them, whatever the umask. */
public final class PrivateFiles {
  private static final String FILE = "rw-------";
  private static final String FOLDER = "rwx------";

  private PrivateFiles() {}

  /** Those that are there already stay as they are. */
  public static Path createDirectories(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? folder
        : Files.createDirectories(folder, mode(folder, FOLDER));
  }

  public static Path createFile(Path file) throws IOException {
    return Files.createFile(file, mode(file, FILE));
  }

  /** A file that is there already keeps its permissions. */
  public static FileChannel open(Path file, OpenOption... options) throws IOException {
    return FileChannel.open(file, Set.of(options), mode(file, FILE));
  }

  /** For a file or folder that is there already. It only warns where that cannot be done. */
  public static void restrict(Path path) throws IOException {
    try {
      if (isPosix(path)) {
        String mode = Files.isDirectory(path) ? FOLDER : FILE;
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
      }
    } catch (FileSystemException onFatOrNotTheOwner) {
      LoggerFactory.getLogger(PrivateFiles.class)
          .warn("{} cannot be made private; check who else can read it", path);
    }
  }

  private static FileAttribute<?>[] mode(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
