"""One writer for each format. Each imports a heavy library, so import it only to write."""
