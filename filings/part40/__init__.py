"""17 CFR Part 40 as plain Python: the kinds of filing, and how their days are counted."""
