package org.fallgate.rules.compile;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.fallgate.rules.epl.SourceFile;
import org.slf4j.LoggerFactory;

/**
 * Compiles in a child JVM. The compiler's classes, parse tables and heap would stay with a gateway
 * for as long as it runs; a child gives them back when it ends.
 */
public final class CompilerProcess {
  private static final int REFUSED = 2;
  private static final long PATIENCE_MINUTES = 10;

  private CompilerProcess() {}

  public static CompiledRules compile(List<SourceFile> files) {
    ParsedRules.checkCharacters(files);
    try {
      return ask(launch(), files);
    } catch (IOException e) {
      LoggerFactory.getLogger(CompilerProcess.class)
          .warn("The rules are compiled in this process, since a child failed: {}", e.getMessage());
      return RuleCompiler.compile(files, false);
    }
  }

  private static Process launch() throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx256m",
            "-Xms32m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            CompilerProcess.class.getName())
        .redirectError(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private static CompiledRules ask(Process child, List<SourceFile> files) throws IOException {
    try {
      try (DataOutputStream out = new DataOutputStream(child.getOutputStream())) {
        out.writeInt(files.size());
        for (SourceFile file : files) {
          byte[] text = file.text().getBytes(StandardCharsets.UTF_8);
          out.writeUTF(file.path().toString());
          out.writeInt(text.length);
          out.write(text);
        }
      }
      // Read on another thread, so that a gateway that is stopping can interrupt the wait.
      CompletableFuture<byte[]> answer =
          CompletableFuture.supplyAsync(() -> output(child), work -> new Thread(work).start());
      if (!child.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
        throw new CompileException("the rules took too long to compile; undo the last edit");
      }
      if (child.exitValue() == REFUSED) {
        throw new CompileException(new String(answer.join(), StandardCharsets.UTF_8));
      }
      return CompiledRules.read(new ByteArrayInputStream(answer.join()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CompileException("compiling was interrupted");
    } finally {
      child.destroyForcibly();
    }
  }

  private static byte[] output(Process child) {
    try {
      return child.getInputStream().readAllBytes();
    } catch (IOException ended) {
      return new byte[0];
    }
  }

  public static void main(String[] args) throws IOException {
    // Whatever a library prints must not end up among the classes.
    System.setOut(System.err);
    DataInputStream in = new DataInputStream(System.in);
    List<SourceFile> files = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Path path = Path.of(in.readUTF());
      files.add(
          new SourceFile(path, new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8)));
    }
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    try {
      RuleCompiler.compile(files, false).write(out);
      System.exit(0);
    } catch (CompileException e) {
      out.write(String.valueOf(e.getMessage()).getBytes(StandardCharsets.UTF_8));
      System.exit(REFUSED);
    }
  }
}
