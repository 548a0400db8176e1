"""The lecture page's help and its ready-made lectures."""

from pathlib import Path

FOLDER = Path(__file__).parent
