package org.fallgate.gateway.reload;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileWatcherTest {
  private final FileWatcher saves = new FileWatcher();

  @TempDir Path folder;

  private String look() {
    return saves.settledChange(List.of(folder)) ? "changed" : saves.atRest() ? "same" : "moving";
  }

  @Test
  void aSaveIsToldOnceAndOnlyWhenTheFileHasStoppedGrowing() throws IOException {
    assertThat(List.of(look(), look(), look())).containsExactly("moving", "changed", "same");

    Files.writeString(folder.resolve("site.epl"), "// Half");
    assertThat(look()).isEqualTo("moving");
    Files.writeString(folder.resolve("site.epl"), "// Half, and the rest.");

    assertThat(List.of(look(), look(), look())).containsExactly("moving", "changed", "same");
  }
}
