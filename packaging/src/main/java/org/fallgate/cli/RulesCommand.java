package org.fallgate.cli;

import picocli.CommandLine.Command;

@Command(
    name = "rules",
    footer = "%nExample:%n  fallgate rules check site-rules",
    description = "Checks rules, and shows what a change to them would do.",
    subcommands = {RulesCheckCommand.class, RulesDiffCommand.class})
final class RulesCommand {}
