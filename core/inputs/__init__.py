"""The scenario as typed: its columns, their parser, and edits."""
