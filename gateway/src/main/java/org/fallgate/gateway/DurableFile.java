package org.fallgate.gateway;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces a small file so that a power cut leaves the old text or the new, and never a part. */
public final class DurableFile {
private DurableFile() {}

public static void write(Path file, String text) throws IOException {
Path draft = file.resolveSibling(file.getFileName() + ".new");
Files.createDirectories(file.resolveSibling(""));
Files.deleteIfExists(draft);
Files.writeString(draft, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
}
}
