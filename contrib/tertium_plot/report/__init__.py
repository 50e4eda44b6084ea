"""The report: one HTML page with all that a run has found."""
