"""The comparisons, by the names of their modules."""

# These run with the tests.
QUICK = ("printed_blank", "iso_23509", "hertz", "symmetry")
# These take minutes.
SLOW = ("resolution",)
