"""Each figure as a title, a note and a way to draw it. Only `canvas` imports matplotlib."""
