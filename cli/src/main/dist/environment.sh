# Read by the launchers of a checkout and of a release, with $lib naming this folder. Defines fail and launch.
#   JAVA_HOME          the Java to use, 17 or later; otherwise the one on the PATH
#   PREHEAT_JAVA_OPTS  more options for it, such as -Xmx16g

fail() {
    echo "error: $*" >&2
    exit 1
}

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") && [ -x "$java" ] ||
    fail "Java was not found${JAVA_HOME:+ in $JAVA_HOME}; install Java 17 or later, or set JAVA_HOME"

# An old Java would only complain of an option or of a class file's version.
release=$(readlink -f "$java" 2>/dev/null) || release=$java
release=${release%/bin/java}
release=${release%/jre}/release
if [ -r "$release" ]; then
    while IFS='="' read -r key _ version _; do
        case $key=$version in
            JAVA_VERSION=[1-9] | JAVA_VERSION=[1-9].* | JAVA_VERSION=1[0-6] | JAVA_VERSION=1[0-6].*)
                fail "$java is Java $version; install Java 17 or later, or set JAVA_HOME" ;;
        esac
    done <"$release"
fi

# Sets a variable for Java alone: `run` gives its commands the outer value back, where empty means none.
override() {
    export "PREHEAT_OUTER_$1=$2" "$1=$3"
}

# Replaces this shell with Java, given these arguments after Preheat's own options.
launch() {
    # Java refuses two collectors, so ours gives way to the user's, and to a file of options, which may name one.
    case " ${PREHEAT_JAVA_OPTS-} ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-}" in
        *+UseG1GC* | *+UseParallelGC* | *+UseZGC* | *+UseShenandoahGC* | *+UseEpsilonGC*) ;;
        *' @'* | *-XX:VMOptionsFile* | *-XX:Flags*) ;;
        *) set -- "@$lib/collector.options" "$@" ;;
    esac

    # Only Linux knows this option. It saves a large history a page fault for every 4 KiB of heap.
    [ ! -d /sys/kernel/mm/transparent_hugepage ] || set -- -XX:+UseTransparentHugePages "$@"

    # Java reads only ASCII in arguments and file names in the C locale, and in a locale that is not installed. Both
    # are usual under cron and in containers.
    case $(locale charmap 2>&1) in
        ANSI_X3.4-1968 | US-ASCII | *locale*)
            for name in C.UTF-8 en_US.UTF-8; do
                if [ -d "/usr/lib/locale/$name" ] || [ -d "/usr/lib/locale/${name%UTF-8}utf8" ] ||
                    [ "$( (LC_ALL=$name locale charmap) 2>&1)" = UTF-8 ]; then
                    override LC_ALL "${LC_ALL-}" $name
                    export LC_CTYPE=$name
                    break
                fi
            done ;;
    esac

    # Preheat would set this itself, but more slowly.
    override OPENBLAS_NUM_THREADS "${OPENBLAS_NUM_THREADS-}" 1

    terminal=false
    [ ! -t 2 ] || terminal=true
    exec "$java" "@$lib/jvm.options" "-Dpreheat.terminal=$terminal" "$@"
}
