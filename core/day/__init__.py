"""A fire day: issuing a plan, moving on in time, reports, and the record of it all."""
