#!/bin/sh
# Prints the C source of the table in embed.h. Each argument is PATH, or PATH=SOURCE for a file
# that is kept elsewhere.
set -eu

echo '#include "server/common/embed.h"'
printf '%s\n' "$@" | LC_ALL=C sort -t= -k1,1 | {
    count=0
    rows=
    while read -r entry; do
        bytes=$(od -An -v -tu1 "${entry#*=}")
        echo "static const unsigned char file_${count}[] = {"
        echo "$bytes 0" | sed 's/[0-9][0-9]*/&,/g'
        echo '};'
        rows="$rows{\"${entry%%=*}\", (const char *)file_$count, sizeof file_$count - 1},"
        count=$((count + 1))
    done
    echo "const embed_file embed_files[] = {$rows};"
    echo "const size_t embed_file_count = $count;"
}
