"""The command line. Only a PDF export and the self-test import Qt."""
