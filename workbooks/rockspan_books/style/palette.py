"""Colours as RRGGBB, and the typeface."""

FONT = "Calibri"

INK = "1F2933"
NAVY = "1B3A57"
GREY = "5F6B76"
RULE = "C5CED6"
GRID = "E3E8EC"
PALE = "EEF2F6"
WHITE = "FFFFFF"

INPUT_INK = "0B3FBF"
INPUT_FILL = "FFF9E0"

PASS_INK = "17602E"
PASS_FILL = "DDF0E0"
WARN_INK = "7A4B00"
WARN_FILL = "FFE9B8"
FAIL_INK = "A31515"
FAIL_FILL = "FADBD8"
# Of bolts, which must not look like joints, forces or verdicts.
SUPPORT = "B03BB0"

# Told apart by the colour-blind too. The red of a failure is kept for targets and limits.
SERIES = ("0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00", "332288", "7F7F2A")
