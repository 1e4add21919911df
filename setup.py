"""colcon builds an ament_python package through this file. Everything is in setup.cfg."""

from setuptools import setup

setup()
