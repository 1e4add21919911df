"""Many runs of one mission: what to run, where to run it, and what the results say."""
