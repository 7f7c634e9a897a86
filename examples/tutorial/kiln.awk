# Prints the percentage of tiles that leave a kiln unflawed. Each week's clay moves the best firing a little.
# The noise is a hash of the inputs, so that every awk prints the same.
BEGIN {
    heat = (temperature - (1130 + 20 * week)) / 110
    soak = (minutes - (62 - 4 * week)) / 45
    miss = heat * heat + soak * soak + 0.6 * heat * soak + (cooling == "slow" ? 0 : cooling == "medium" ? 0.04 : 0.15)
    hash = (temperature * 7919 + minutes * 104729 + length(cooling) * 1009 + week * 613) % 211
    printf "%.1f\n", 35 + 60 * exp(-miss) + (hash * hash % 211) / 105 - 1
}
