"""What an input is multiplied by, to move it by the least margin."""

MORE, LESS = "(1+min_margin/100)", "(1-min_margin/100)"


def over(value: str, limit: str, digits: int) -> str:
    """For a sentence: `value` as a table shows it, unless that would not be over `limit`."""
    shown = f"ROUND({value},{digits})"
    return f"IF({shown}>{limit},{shown},ROUNDUP({value},{digits}))"
