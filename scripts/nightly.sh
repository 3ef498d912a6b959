#!/bin/sh
# Downloads a new extract, checks it and plans every level. If any of that fails, plans with the old extract instead,
# so that the day's edits are still published.
#
# Exit status: 0 planned with the latest extract; 4 planned with the old one; otherwise that of plowplan.
set -u

if [ $# -lt 3 ]; then
    echo "usage: $0 URL EXTRACT PLAN.toml [options of plowplan plan]" >&2
    echo "EXTRACT is the file that PLAN.toml names as input.osm." >&2
    exit 2
fi
url=$1 extract=$2 config=$3
shift 3
plowplan=${PLOWPLAN:-plowplan}

# Two runs must not swap extracts under each other.
exec 9>>"$extract.lock"
if ! flock --nonblock 9; then
    echo "nightly: another run is using $extract" >&2
    exit 1
fi

# "$extract.old" exists only while a new extract is on trial, so a run that was killed is undone here too.
put_back() {
    rm -f "$extract.new" "$extract.newer"
    if [ -e "$extract.old" ]; then
        mv -f "$extract.old" "$extract"
    fi
}
put_back
trap put_back EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

# Leaves no file if the server has nothing newer.
download_once() {
    rm -f "$extract.new"
    if [ -e "$extract" ]; then
        set -- --time-cond "$extract"
    fi
    curl --fail --location --silent --show-error --remote-time \
        --connect-timeout 60 --speed-limit 1000 --speed-time 300 "$@" --output "$extract.new" --url "$url"
}

# The --retry of curl gives up on a transfer that is cut midway, and older versions have no --retry-all-errors.
download() {
    retries=${RETRIES:-3} pause=1
    until download_once; do
        [ "$retries" -gt 0 ] || return 1
        echo "nightly: trying the download again in $pause s" >&2
        sleep "$pause"
        retries=$((retries - 1)) pause=$((pause < 300 ? pause * 2 : 600))
    done
}

check_and_plan() {
    "$plowplan" check "$config" && "$plowplan" plan "$config" --expect-extract="$extract" --every-level "$@"
}

if download; then
    if [ ! -e "$extract.new" ]; then
        echo "nightly: the extract is up to date" >&2
        check_and_plan "$@"
        exit
    fi
    if [ -e "$extract" ]; then
        mv -f "$extract" "$extract.old" || exit 1
    fi
    mv -f "$extract.new" "$extract" || exit 1
    check_and_plan "$@"
    status=$?
    if [ $status -eq 0 ] || [ ! -e "$extract.old" ]; then
        rm -f "$extract.old"
        exit $status
    fi
    echo "nightly: no plan was published with the new extract; going back to the old one" >&2
    # It may still know of roads that have been closed.
    mv -f "$extract" "$extract.newer" && mv -f "$extract.old" "$extract" || exit 1
    set -- --newer-extract="$extract.newer" "$@"
else
    echo "nightly: the download failed; keeping the old extract" >&2
    put_back
fi

check_and_plan "$@" || exit
exit 4
