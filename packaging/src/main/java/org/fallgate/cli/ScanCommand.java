package org.fallgate.cli;

import picocli.CommandLine.Command;

@Command(name = "scan", hidden = true)
final class ScanCommand {}
