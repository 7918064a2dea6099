"""Many calculations at once: reading them in, running them on DBOS, and writing their results."""
