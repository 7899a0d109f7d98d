"""From scenario to problem, with one file for each table's checks."""
