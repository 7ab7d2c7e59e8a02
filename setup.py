"""For tools that predate pyproject.toml, where the metadata is."""

from setuptools import setup

setup()
