package org.fallgate.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;

@Command(
    name = "completion",
    footer = "%nExample:%n  fallgate completion > ~/.fallgate-completion",
    description = "Prints a script that completes commands and options in bash and zsh.")
final class CompletionCommand extends Subcommand {
  @Override
  public Integer call() {
    out().println(AutoComplete.bash(spec.root().name(), spec.root().commandLine()));
    return ExitCode.OK;
  }
}
