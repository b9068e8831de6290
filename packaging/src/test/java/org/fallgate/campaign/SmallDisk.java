package org.fallgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.fallgate.gateway.Needs;

/**
 * A tmpfs that can really be filled. It is mounted in a private namespace, which needs no
 * privileges and ends with its last process, so that no mount is ever left behind.
 */
final class SmallDisk implements AutoCloseable {
  /**
   * The holder ends when its input does, even if this JVM is killed. The namespace has its own
   * /dev/shm because libfaketime leaves two files there at each kill.
   */
  private static final String HOLD =
      "mount -t tmpfs -o size=256m tmpfs \"$0\" && mount -t tmpfs tmpfs /dev/shm"
          + " && echo mounted && exec cat";

  private final Process holder;
  private final Path ballast;

  SmallDisk(Path mountPoint) throws IOException {
    Needs.program("nsenter");
    holder =
        new ProcessBuilder(
                Needs.program("unshare").toString(),
                "-Urm",
                "sh",
                "-c",
                HOLD,
                mountPoint.toString())
            .redirectErrorStream(true)
            .start();
    String answer = holder.inputReader().readLine();
    if (!"mounted".equals(answer)) {
      String rest = holder.inputReader().lines().collect(Collectors.joining(" "));
      Needs.missing("cannot mount a tmpfs in a user namespace: " + answer + " " + rest);
    }
    ballast = Path.of("/proc/" + holder.pid() + "/root" + mountPoint.toRealPath(), "ballast");
  }

  /** Put before a command, lets it see the disk. */
  List<String> wrapper() {
    return List.of("nsenter", "-t", "" + holder.pid(), "-U", "-m", "--preserve-credentials");
  }

  void fill() throws IOException {
    byte[] block = new byte[1 << 20];
    try (OutputStream out = Files.newOutputStream(ballast)) {
      for (int megabytes = 0; megabytes <= 256; megabytes++) {
        out.write(block);
      }
    } catch (IOException full) {
      assertThat(ballast).as("the ballast, after %s", full).isNotEmptyFile();
      return;
    }
    throw new IllegalStateException(ballast + " is not on the small disk");
  }

  void free() throws IOException {
    Files.delete(ballast);
  }

  @Override
  public void close() {
    holder.destroyForcibly().onExit().join();
  }
}
