package org.fallgate.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that prints, and returns its exit code. */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** For results. */
  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** For progress and problems. */
  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
