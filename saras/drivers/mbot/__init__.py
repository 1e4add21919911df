"""The MBot back end, over LCM."""
