package org.fallgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HelpTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?m)^Example:\\R +fallgate ([^>\\n]+)");

  private static Stream<CommandLine> below(CommandLine command) {
    return command.getSubcommands().values().stream()
        .flatMap(it -> Stream.concat(Stream.of(it), below(it)));
  }

  @Test
  void eachCommandHasAnExampleThatItAccepts() {
    assertThat(
            below(new CommandLine(Main.class))
                .filter(it -> !it.getCommandSpec().usageMessage().hidden()))
        .hasSizeGreaterThan(15)
        .allSatisfy(
            command -> {
              String name =
                  command.getCommandSpec().qualifiedName().substring("fallgate ".length());
              Matcher example =
                  EXAMPLE.matcher(Cli.run((Object[]) (name + " --help").split(" ")).out());
              assertThat(example.find()).as(name).isTrue();
              assertThat(example.group(1)).startsWith(name);
              assertThat(
                      Cli.run((Object[]) (example.group(1).strip() + " --help").split(" +")).exit())
                  .as(name)
                  .isZero();
            });
  }

  @Test
  void helpListsTheProfilesAndPresets() {
    assertThat(Cli.run("replay", "--help").out())
        .contains("thresholds", "convlstm", "sensitive", "quiet");
  }

  @Test
  void completionKnowsCommandsAndOptions() {
    assertThat(Cli.run("completion").out()).contains("complete -F", "sweep", "--explain");
  }
}
