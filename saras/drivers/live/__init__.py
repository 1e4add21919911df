"""What every back end that lives in real time has in common, whatever its middleware."""
