"""Side-by-side measurements for `jkprime bench`. Every time is CPU time on one core."""
