package org.fallgate.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.fallgate.gateway.BadInputException;
import org.fallgate.models.ModelException;
import org.fallgate.rules.RuleException;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Exit codes: 0 done, 1 failed, 2 bad usage or input. */
@Command(
    name = "fallgate",
    description = "Warns of falls, confirms them, and makes sure that someone hears of it.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      SetupCommand.class,
      InitCommand.class,
      DoctorCommand.class,
      RunCommand.class,
      RelayCommand.class,
      ScanCommand.class,
      TestAlertCommand.class,
      SimulateCommand.class,
      RecordCommand.class,
      ReplayCommand.class,
      RulesCommand.class,
      ClipsCommand.class,
      EvaluateCommand.class,
      SweepCommand.class,
      CompareCommand.class,
      LabelCommand.class,
      ExportCommand.class,
      BenchCommand.class,
      CompletionCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    System.exit(run(out, err, args));
  }

  /** Runs one command, with results on {@code out}, and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return new CommandLine(new Main())
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((problem, ignored) -> badUsage(problem, err))
          .setExecutionExceptionHandler((problem, command, parsed) -> failed(problem, err))
          .execute(args);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int badUsage(ParameterException problem, PrintWriter err) {
    CommandLine command = problem.getCommandLine();
    if (command.getParent() == null && command.getUnmatchedArguments().isEmpty()) {
      command.usage(err);
    } else {
      String name = command.getCommandSpec().qualifiedName();
      err.println("fallgate: " + problem.getMessage() + "; see '" + name + " --help'");
      UnmatchedArgumentException.printSuggestions(problem, err);
    }
    return ExitCode.USAGE;
  }

  private static int failed(Exception problem, PrintWriter err) {
    if (problem instanceof BadInputException
        || problem instanceof RuleException
        || problem instanceof ModelException) {
      err.println(problem.getMessage());
      return ExitCode.USAGE;
    }
    LoggerFactory.getLogger(Main.class).debug("Command failed", problem);
    err.println("fallgate: " + (problem.getMessage() == null ? problem : problem.getMessage()));
    return ExitCode.SOFTWARE;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"fallgate " + (version == null ? "(not packaged)" : version)};
    }
  }
}
