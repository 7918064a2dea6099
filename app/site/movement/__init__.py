"""A boring's e_m and y_m, how they change with the method and the weather, and the advice that follows."""
