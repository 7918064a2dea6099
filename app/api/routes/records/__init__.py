"""The routes on what a team stores."""
