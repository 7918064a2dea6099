"""A sheet as people lay it out, made into a plain table."""
