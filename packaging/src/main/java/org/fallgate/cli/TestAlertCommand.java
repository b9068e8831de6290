package org.fallgate.cli;

import picocli.CommandLine.Command;

@Command(name = "test-alert", hidden = true)
final class TestAlertCommand {}
