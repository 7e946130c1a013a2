"""Reading futures settlements from files, and loading them."""
