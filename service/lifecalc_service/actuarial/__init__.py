"""The mathematics: frozen dataclasses and functions over numpy arrays, without I/O."""
