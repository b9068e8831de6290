package org.fallgate.release;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Reads commands, flags and their values from picocli's model. */
public final class CommandSurvey {
  private CommandSurvey() {}

  public static void addTo(Surface surface, String name, CommandLine command) {
    surface.offer(name);
    Set<String> required = new TreeSet<>();
    for (OptionSpec option : command.getCommandSpec().options()) {
      for (String flag : option.names()) {
        addArgument(surface, name + " " + flag, option);
      }
      if (option.required()) {
        required.add(option.longestName());
      }
    }
    for (PositionalParamSpec positional : command.getCommandSpec().positionalParameters()) {
      String place = "argument " + (positional.index().min() + 1);
      addArgument(surface, name + " " + place, positional);
      if (positional.required()) {
        required.add(place);
      }
    }
    surface.required().put(name, required);
    command.getSubcommands().forEach((word, below) -> addTo(surface, name + " " + word, below));
  }

  private static void addArgument(Surface surface, String name, ArgSpec argument) {
    surface.offer(name);
    surface.offer(name + ": number of values", argument.arity().min(), argument.arity().max());
    if (argument.isMultiValue()) {
      surface.offer(name + ": repeating");
    }
    for (String value : choices(argument)) {
      surface.offer(name + ": value " + value.toLowerCase(Locale.ROOT));
    }
  }

  /** An enum's constants. Other choices, such as "g|mg|m/s2", stand only in the label. */
  private static Iterable<String> choices(ArgSpec argument) {
    if (argument.completionCandidates() != null) {
      return argument.completionCandidates();
    }
    String label = argument.paramLabel();
    return label.contains("|") ? List.of(label.split("\\|")) : List.of();
  }
}
