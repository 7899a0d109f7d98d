"""What everything uses: words, units, errors and arrays."""
