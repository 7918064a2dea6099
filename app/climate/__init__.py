"""The Thornthwaite index, from monthly values or from a map."""
