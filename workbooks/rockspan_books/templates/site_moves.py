"""What an input is multiplied by, to move it by the least margin."""

MORE, LESS = "(1+min_margin/100)", "(1-min_margin/100)"
