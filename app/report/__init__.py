"""Reports, figures and drawings."""
