package org.fallgate.gateway.delivery;

import java.time.Duration;
import java.util.function.Consumer;

/** For a program that starts {@link Channels} itself, and knows only these two commands. */
record AnswersOnly(Consumer<String> acknowledged, Consumer<String> resolved)
    implements CareCommands {

  @Override
  public void acknowledge(String resident, String by) {
    acknowledged.accept(resident);
  }

  @Override
  public void resolve(String resident, String by) {
    resolved.accept(resident);
  }

  @Override
  public void reply(String text, String by) {}

  @Override
  public void arrived(String resident, String by) {}

  @Override
  public void help(String resident, String by) {}

  @Override
  public void cancel(String resident, String by) {}

  @Override
  public void pause(String resident, String reason, Duration length, String by) {}

  @Override
  public void resume(String resident, String by) {}
}
