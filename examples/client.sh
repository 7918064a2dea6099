#!/bin/sh
# A lookup, a laboratory file and a design, with curl. Set CLAYMOUND_URL, and CLAYMOUND_KEY if keys are in use.
set -eu
cd "$(dirname "$0")"
url=${CLAYMOUND_URL:-http://127.0.0.1:8000}

call() {
    curl --silent --show-error --fail-with-body ${CLAYMOUND_KEY:+--header "Authorization: Bearer $CLAYMOUND_KEY"} "$@"
    echo
}

call --get --data-urlencode "place=San Antonio, TX" "$url/v1/climate/thornthwaite"
call --form file=@borings.csv "$url/v1/lab/import"
call --header "Content-Type: application/json" --data @san-antonio.json "$url/v1/slab/design?explain=true"
