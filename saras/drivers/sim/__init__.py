"""The seeded simulator. Its truth is for the referee and the display alone."""
