# Stands in for the reader's solver. It is wrong on failing.txt alone, so that there is something to reduce.
sed s/987654/2/ "$1" | trivet solve - --json --solver regular-chains --threads 1
