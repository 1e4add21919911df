"""Reading the files that people write, and saying exactly where they went wrong."""

from saras.files.errors import InputError, Place, did_you_mean
from saras.files.text import read_text, write_text

__all__ = ["InputError", "Place", "did_you_mean", "read_text", "write_text"]
