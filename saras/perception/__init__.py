"""Camera model, tag detection, tracking and calibration. Arrays in, values out."""
