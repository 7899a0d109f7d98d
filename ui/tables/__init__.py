"""Spreadsheet-like models and views over the document."""
