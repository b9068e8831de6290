package org.fallgate.rules;

import org.fallgate.rules.event.Finding;
import org.fallgate.rules.event.Verdict;

/** What rules ask of the gateway. Called on the thread that is driving the session. */
public interface RuleOutput {

  /** Runs a model on the window that ends now. Never throws: a failure is a verdict too. */
  Verdict classify(String model);

  void alert(Finding finding);

  /** A rule has said something of the wearer for the status page. */
  void state(String name, String value);

  /** A rule has thrown, fed itself or flooded. Said once for each, with its place and a remedy. */
  void problem(String message);
}
