package org.fallgate.rules.compile;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.fallgate.rules.epl.Statement;

/**
 * What compiling gives: enough to run the rules without loading the compiler.
 *
 * @param provider the class from which Esper deploys the others
 */
public record CompiledRules(
    Map<String, byte[]> classes,
    String compilerVersion,
    String provider,
    List<Statement> statements)
    implements Serializable {

  /** Closes the stream. */
  void write(OutputStream target) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(new GZIPOutputStream(target))) {
      out.writeObject(this);
    }
  }

  static CompiledRules read(InputStream source) throws IOException {
    // Read to the end first, where the checksum is: one wrong bit in a class could miss a fall.
    try (InputStream checked = new GZIPInputStream(source);
        ObjectInputStream in =
            new ObjectInputStream(new ByteArrayInputStream(checked.readAllBytes()))) {
      in.setObjectInputFilter(
          ObjectInputFilter.Config.createFilter(
              "org.fallgate.rules.**;java.util.*;java.lang.*;!*"));
      return (CompiledRules) in.readObject();
    } catch (ClassNotFoundException | ClassCastException e) {
      throw new IOException(e);
    }
  }
}
