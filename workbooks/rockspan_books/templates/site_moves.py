"""What an input is multiplied by, to move it by the least margin."""

MORE, LESS = "(1+min_margin/100)", "(1-min_margin/100)"


def over(value: str, limit: str, digits: int) -> str:
    """For a sentence: `value` as a table shows it, unless that would not be over `limit`."""
    shown = f"ROUND({value},{digits})"
    return f"IF({shown}>{limit},{shown},ROUNDUP({value},{digits}))"


def not_in_table(subject: str, factor: str) -> str:
    """A check that fails, but is not searched, heads a table of margins that is another's."""
    return f'{subject}&IF(IFERROR({factor}<1,FALSE)," (not in the table below)","")'
