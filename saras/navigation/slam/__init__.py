"""Simultaneous localisation and mapping with a planar lidar."""

from saras.navigation.slam.estimator import Slam
from saras.navigation.slam.settings import SlamSettings

__all__ = ["Slam", "SlamSettings"]
