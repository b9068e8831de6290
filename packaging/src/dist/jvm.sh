# Ends both launchers: chooses the JVM's options for the command, and becomes the JVM.
# It is given $home (rules and models), $build (fallgate.jar, lib/ and native/), $cache and "$@".
# docs/performance.md says what the options gain.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "fallgate: $java was not found; install Java 17 or newer." >&2
  exit 1
fi

# The JVM lets its command line win over its environment, so an option that the user has given in
# either is left out here. Usage: unless 'PATTERN' OPTION...
given="${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_OPTS:-}"
options=
unless() {
  # shellcheck disable=SC2254 # It is a pattern.
  case $given in *$1*) return ;; esac
  shift
  options="$options $*"
}

unless '+Use*GC' -XX:+UseSerialGC
# The JVM's counters are a mapped file, which Linux would keep writing to the SD card.
unless UsePerfData -XX:-UsePerfData
# The JVM warns on stdout, which is for results.
unless -Xlog -Xlog:disable -Xlog:all=warning,cds=off,cds+dynamic=off:stderr
# Java 24 and later warn of each native library that this does not allow.
unless enable-native-access --enable-native-access=ALL-UNNAMED
# Java 17 takes its charset from the locale, and a service or a container often has none.
unless file.encoding -Dfile.encoding=UTF-8
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac

case ${1:-} in
  replay | evaluate | export | compare | sweep | bench) ;;
  *)
    # C1 only: the C2 compiler costs more memory than a ward's load could win back.
    unless Tiered -XX:TieredStopAtLevel=1
    # No upper limit is set: the heap starts small, and grows only if the residents need it.
    if [ "${1:-}" = relay ]; then
      # A relay may share 512 MB with its system, and its garbage is short-lived.
      unless -Xm -Xms12m -Xmn2m -XX:MinHeapFreeRatio=10
      # Only what runs for each packet is worth the memory of compiling it.
      unless CompileThreshold -XX:CompileThresholdScaling=5
      unless DnsResolver -Dvertx.disableDnsResolver=true
    else
      unless -Xm -Xms48m
    fi
    # Or glibc keeps a pool of memory for nearly every thread.
    export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
    ;;
esac
# Half alive is worse than restarted.
case ${1:-} in run | relay) unless OnOutOfMemoryError -XX:+ExitOnOutOfMemoryError ;; esac

set -- -jar "$build/fallgate.jar" "$@"
set -f
# shellcheck disable=SC2086 # JAVA_OPTS holds several words.
set -- ${JAVA_OPTS:-} "$@"
set +f
set -- -Dfallgate.home="$home" -Dfallgate.cache="$cache" -Dfallgate.launcher="$(readlink -f "$0")" "$@"

# A JVM ignores an archive that was made by another, or from other jars.
if [ -f "$build/classes.jsa" ]; then set -- -XX:SharedArchiveFile="$build/classes.jsa" "$@"; fi

# A Debian package holds one machine's libraries, and the tarball and a checkout a folder for each.
native=$build/native
if [ -d "$native/$(uname -m)" ]; then native=$native/$(uname -m); fi
if [ "$(uname -s)" = Linux ] && [ -f "$native/libonnxruntime.so" ]; then
  for library in "$native"/libjunixsocket-native-*.so; do
    set -- -Dorg.newsclub.net.unix.library.override="$library" "$@"
  done
  set -- -Donnxruntime.native.path="$native" -Dorg.sqlite.lib.path="$native" "$@"
  # With its own search path given, JNA does not run ldconfig to make one.
  set -- -Djna.boot.library.path="$native" -Djna.platform.library.path="$native" -Djna.nounpack=true "$@"
fi

# shellcheck disable=SC2086 # So does this.
exec "$java" $options "$@"
