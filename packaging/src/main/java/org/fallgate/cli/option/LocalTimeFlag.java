package org.fallgate.cli.option;

import java.time.LocalDateTime;
import org.fallgate.gateway.config.Example;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads {@code --at} as an example's {@code at} is read. */
public final class LocalTimeFlag implements ITypeConverter<LocalDateTime> {
  @Override
  public LocalDateTime convert(String text) {
    return Example.time(text).orElseThrow(() -> new TypeConversionException(Example.TIME_REMEDY));
  }
}
