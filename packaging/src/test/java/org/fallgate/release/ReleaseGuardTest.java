package org.fallgate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.spi.ToolProvider;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.config.Config;
import org.fallgate.rules.RuleException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The guard itself: it must fail for what is taken away, and pass what is added. */
class ReleaseGuardTest {
  private static final String API =
      """
      package site;
      public final class Api {
        public enum Place { WAIST, POCKET }
        public interface Listener { void fell(); }
        public record Fall(String id) {}
        interface Hidden { record Part(int size) {} }
        public java.util.List<String> names() { return null; }
        public void call(String who) {}
        void inside() {}
      }
      """;

  @TempDir Path folder;

  private JavaApi compiled(String source) throws IOException {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path file = Files.writeString(classes.resolve("Api.java"), source);
    Path jar = classes.resolve("api.jar");
    run("javac", "-proc:none", "-d", classes.toString(), file.toString());
    run("jar", "cf", jar.toString(), "-C", classes.toString(), "site");
    return new JavaApi(List.of(jar), List.of(jar));
  }

  private static void run(String tool, String... args) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }

  private List<String> breaksOf(String nextSource) throws Exception {
    return compiled(API).brokenBy(compiled(nextSource));
  }

  @Test
  void aPublicMethodThatIsRemovedOrHiddenIsABreak() throws Exception {
    assertThat(breaksOf(API.replace("public void call(String who) {}", "")))
        .containsExactly("site.Api.call(java.lang.String): METHOD_REMOVED");
    assertThat(breaksOf(API.replace("public void call", "void call")))
        .containsExactly("site.Api.call(java.lang.String): METHOD_LESS_ACCESSIBLE");
  }

  @Test
  void soAreALostConstructorConstantOrClassAndANewDutyForImplementers() throws Exception {
    String next =
        API.replace("(String id)", "(String id, int room)")
            .replace(", POCKET", "")
            .replace("void fell();", "void fell(); void rose();")
            .replace("List<String>", "List<Integer>");
    assertThat(String.join("\n", breaksOf(next)))
        .contains(
            "new site.Api$Fall(java.lang.String): CONSTRUCTOR_REMOVED",
            "site.Api$Place.POCKET: FIELD_REMOVED",
            "site.Api$Listener.rose(): METHOD_ADDED_TO_INTERFACE",
            "METHOD_RETURN_TYPE_GENERICS_CHANGED");
    assertThat(breaksOf(API.replace("public record", "record")))
        .anyMatch(line -> line.startsWith("site.Api$Fall: CLASS_"));
  }

  @Test
  void additionsAndChangesToWhatIsNotPublicPass() throws Exception {
    String next =
        API.replace(
                "(String id) {}",
                "(String id, int room) { public Fall(String id) { this(id, 0); } }")
            .replace("POCKET", "CHEST, POCKET")
            .replace("void fell();", "void fell(); default void rose() {} static void none() {}")
            .replace("Hidden { record Part", "Moved { record Piece")
            .replace("public void call", "@Deprecated public void call")
            .replace(
                "void inside() {}", "public void more() {} public interface Extra { int n(); }")
            .replace("class Api", "class Api implements Cloneable");
    assertThat(breaksOf(next)).isEmpty();
  }

  /** The real config reader's surface, with its advice reworded as another reader's would be. */
  private Surface configSurface(UnaryOperator<String> reworded) {
    Surface surface = Surface.empty();
    ConfigSurvey.addTo(
        surface,
        yaml -> {
          try {
            Config.parse(yaml, folder);
          } catch (BadInputException e) {
            throw new BadInputException(reworded.apply(e.getMessage()));
          }
        });
    return surface;
  }

  @Test
  void aConfigKeyOrWordThatIsRemovedIsABreakAndOneThatIsAddedIsNot() {
    Surface whole = configSurface(advice -> advice);
    Surface less = configSurface(advice -> advice.replaceAll(", (timezone|tinyb)", ""));
    assertThat(whole.brokenBy(less))
        .containsExactly(
            "config key ble.backend: value tinyb is gone", "config key hub.timezone is gone");
    assertThat(less.brokenBy(whole)).isEmpty();
  }

  @Test
  void aRangeMayWidenButNotNarrow() {
    Surface wide = configSurface(advice -> advice);
    Surface narrow = configSurface(advice -> advice.replace("1 to 36500", "7 to 36500"));
    assertThat(wide.brokenBy(narrow))
        .containsExactly("config key retention.days took 1 to 36500, and now takes 7 to 36500");
    assertThat(narrow.brokenBy(wide)).isEmpty();
  }

  private static Surface commandWith(OptionSpec.Builder option) {
    Surface surface = Surface.empty();
    CommandSurvey.addTo(
        surface, "tool", new CommandLine(CommandSpec.create().addOption(option.build())));
    return surface;
  }

  private static OptionSpec.Builder flag(String name, String values) {
    return OptionSpec.builder(name).type(String.class).paramLabel(values);
  }

  @Test
  void aFlagOrValueThatIsRemovedAndAFlagThatBecomesRequiredAreBreaks() {
    Surface released = commandWith(flag("--unit", "g|mg"));
    assertThat(released.brokenBy(commandWith(flag("--units", "g|mg"))))
        .contains("flag tool --unit is gone");
    assertThat(released.brokenBy(commandWith(flag("--unit", "g|kg").required(true))))
        .containsExactly("command tool now requires --unit", "flag tool --unit: value mg is gone");
    assertThat(released.brokenBy(commandWith(flag("--unit", "g|mg|kg")))).isEmpty();
  }

  @Test
  void aSitesCopyOfAShippedFileFailsIfItLacksWhatTheOthersNeed() {
    assertThatThrownBy(() -> SiteRules.compile(folder, "10-posture.epl", "// Nothing is left.\n"))
        .isInstanceOf(RuleException.class)
        .hasMessageContaining("'Posture' is not known here");
  }
}
