"""The CSV files of PackingSolver's `rectangleguillotine` solver. There, WIDTH runs along x and HEIGHT along y."""
