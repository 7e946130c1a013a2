"""Making named tuples where a listing makes hundreds of thousands of them."""

# `make(Rung, (a, b))` equals `Rung(a, b)` in under half the time. Every field must be given.
make = tuple.__new__
