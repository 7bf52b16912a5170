"""The installed version."""

from importlib.metadata import PackageNotFoundError, version

try:
    __version__ = version("lagshop")
except PackageNotFoundError:
    __version__ = "from source"
