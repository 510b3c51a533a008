"""Every build starts afresh. A kept one would miss a changed header, and ship deleted files."""

from tempfile import TemporaryDirectory

from setuptools import setup

with TemporaryDirectory() as scratch:
    setup(options={"build": {"build_base": scratch}})
