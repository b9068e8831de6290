package org.fallgate.gateway.reload;

import java.util.List;
import org.fallgate.gateway.detection.SelfTest;
import org.fallgate.gateway.detection.live.RuleError;
import org.jspecify.annotations.Nullable;

/**
 * How the files on disk stand to what is running.
 *
 * @param configError why the saved config was refused; null if it is in force
 * @param needRestart the keys of the saved config that are not in force until a restart
 * @param selfTest of the rules and parameters that are running
 * @param compiling an edit of the rules or parameters is being compiled and tested
 */
public record ReloadStatus(
    @Nullable RuleError configError,
    List<String> needRestart,
    SelfTest selfTest,
    boolean compiling) {}
