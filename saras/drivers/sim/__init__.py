"""The seeded simulator: worlds, physics, sensors, faults and the referee."""
