"""The operator behind each point process, from an interval to the law of its count."""
