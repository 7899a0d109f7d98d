"""From tables to the bytes of CSV and XLSX."""
