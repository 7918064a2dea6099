"""Other calculations on a site: its mound and table of y_m, the diffusion model, and every method side by side."""
