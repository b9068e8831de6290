"""Published fall detectors, rebuilt to run in the gateway. A module for each paper."""
