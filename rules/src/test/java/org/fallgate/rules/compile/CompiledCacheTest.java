package org.fallgate.rules.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompiledCacheTest {
  @TempDir Path folder;
  private int compiles;

  private CompiledRules get(Path cache, String key) {
    byte[] code = new byte[1000];
    new Random(1).nextBytes(code);
    CompiledRules compiled =
        new CompiledCache(cache)
            .get(
                key,
                () -> {
                  compiles++;
                  return new CompiledRules(Map.of("A", code), "9", "A", List.of());
                });
    assertThat(compiled.classes().get("A")).isEqualTo(code);
    return compiled;
  }

  @Test
  void compilesEachKeyOnce() {
    List.of("a", "b", "a", "b").forEach(key -> get(folder, key));

    assertThat(compiles).isEqualTo(2);
  }

  @Test
  void aFileThatIsCutShortOrHasOneWrongBitIsReplaced() throws IOException {
    get(folder, "a");
    Path file = folder.resolve("rules-a.bin");
    byte[] whole = Files.readAllBytes(file);
    byte[] flipped = whole.clone();
    flipped[whole.length / 2] ^= 1;

    for (byte[] damaged : List.of(new byte[0], Arrays.copyOf(whole, 500), flipped)) {
      Files.write(file, damaged);
      get(folder, "a");
      get(folder, "a");
    }

    assertThat(compiles).isEqualTo(4);
  }

  @Test
  void dropsWhatWasUsedLeastRecentlyAndNothingThatIsNotItsOwn() throws IOException {
    Path foreign = Files.writeString(folder.resolve("notes.txt"), "");
    for (int key = 0; key < CompiledCache.MAX_FILES; key++) {
      get(folder, "k" + key);
      folder.resolve("rules-k" + key + ".bin").toFile().setLastModified(1000L * (key + 1));
    }
    get(folder, "k0");
    get(folder, "new");

    assertThat(folder.toFile().list())
        .hasSize(CompiledCache.MAX_FILES + 1)
        .contains("rules-k0.bin", foreign.getFileName().toString())
        .doesNotContain("rules-k1.bin");
  }

  @Test
  void worksWithoutAFolderToWriteIn() throws IOException {
    get(Files.createFile(folder.resolve("file")).resolve("cache"), "a");

    assertThat(compiles).isEqualTo(1);
  }
}
