"""Lens distortion, both ways, through OpenCV's ordinary and fisheye models."""

import cv2
import numpy as np

from saras.geometry import Floats

# OpenCV's default of five steps leaves several pixels of error in the corners of a wide lens.
UNTIL_CONVERGED = (cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 100, 1e-6)


def undistort(pixels: Floats, matrix: Floats, distortion: Floats, fisheye: bool) -> Floats:
    """From (n, 2) pixels to points on the plane z = 1."""
    points = np.array(pixels, dtype=np.float64).reshape(-1, 1, 2)
    # OpenCV 5 merged undistortPointsIter into undistortPoints.
    ordinary = getattr(cv2, "undistortPointsIter", cv2.undistortPoints)
    solve = cv2.fisheye.undistortPoints if fisheye else ordinary
    flat = solve(points, matrix, distortion, R=np.eye(3), P=np.eye(3), criteria=UNTIL_CONVERGED)
    return np.asarray(flat, dtype=np.float64).reshape(-1, 2)


def project(points: Floats, matrix: Floats, distortion: Floats, fisheye: bool) -> Floats:
    """From (n, 3) points in the optical frame to pixels."""
    solve = cv2.fisheye.projectPoints if fisheye else cv2.projectPoints
    points = np.array(points, dtype=np.float64).reshape(-1, 1, 3)
    pixels, _ = solve(points, np.zeros(3), np.zeros(3), matrix, distortion)
    return np.asarray(pixels, dtype=np.float64).reshape(-1, 2)
