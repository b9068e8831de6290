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

# Whether Linux offers huge pages of 2 MB. Larger ones would take too much of a hub's memory.
huge_pages() {
  set -- /sys/kernel/mm/transparent_hugepage
  grep -qsE '\[(always|madvise)\]' "$1/enabled" && grep -qsx 2097152 "$1/hpage_pmd_size"
}

unless '+Use*GC' -XX:+UseSerialGC
# The JVM's counters are a mapped file, which Linux would keep writing to the SD card.
unless UsePerfData -XX:-UsePerfData
# The JVM warns on stdout, which is for results.
unless -Xlog -Xlog:disable -Xlog:all=warning,cds=off,cds+dynamic=off:stderr

case ${1:-} in
  replay | evaluate | export | compare | bench) ;;
  *)
    # The optimising compiler costs more memory and start-up than a ward's load could win back.
    # A second compiler thread would take the core that an alert needs.
    unless Tiered -XX:TieredStopAtLevel=1 -XX:CICompilerCount=1
    # Or Java reads how much memory is free, from several files, after each method that it compiles.
    unless NumberOfCompilerThreads -XX:-UseDynamicNumberOfCompilerThreads
    # Sooner than usual, so that the drill at the start is enough to compile what a fall needs.
    unless CompileThreshold -XX:CompileThresholdScaling=0.1
    # No upper limit is set: the heap starts small, and grows only if the residents need it.
    unless -Xm -Xms40m
    case $given in *-Xm* | *+UseG1GC*) ;; *)
      # New objects get a seventh of it: little in a home, and in a ward enough to make pauses rare.
      unless NewSize -XX:NewSize=6m
      unless NewRatio -XX:NewRatio=6
      unless HeapFreeRatio -XX:MinHeapFreeRatio=30
      # Or a collection that reaches a page for the first time takes twice as long.
      unless PreTouch -XX:+AlwaysPreTouch
      ;;
    esac
    # What outlives a collection here is a wearer's state, and copying it again only adds pauses.
    unless Tenuring -XX:MaxTenuringThreshold=0 -XX:SurvivorRatio=46
    # A packet meets cold caches, and runs through code that is spread over thousands of small pages.
    if huge_pages; then unless 'Use*Pages' -XX:+UseTransparentHugePages; fi
    export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}"
    ;;
esac
# Half alive is worse than restarted.
if [ "${1:-}" = run ]; then unless OnOutOfMemoryError -XX:+ExitOnOutOfMemoryError; fi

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
fi

# shellcheck disable=SC2086 # So does this.
exec "$java" $options "$@"
