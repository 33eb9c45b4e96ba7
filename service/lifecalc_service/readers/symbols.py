"""What the actuarial symbols in a header mean, taken together."""

_LIFE_TABLE_SYMBOLS = {"q": "qx", "m": "mx", "l": "lx", "d": "dx", "e": "ex", "a": "ax"}


def symbol_meanings(letters: list[str]) -> list[str | None]:
    """Lx is not lx, and beside Nx or Cx, Dx and Mx are commutation columns.

    Where the letter case is lost, the first of two equal symbols is the lower-case one.
    """
    lower = [letter.lower() for letter in letters]
    cased = any(map(str.islower, letters)) and any(map(str.isupper, letters))
    if not {"l", "q", "c"} & set(lower) and "d" in lower and len({"e", "n", "p"} & set(lower)) == 1:
        counts = {"d": "deaths", "e": "exposure", "n": "population", "p": "population", "m": "mx"}
        return [counts.get(letter) for letter in lower]
    commutation = bool({"n", "c"} & set(lower))
    meanings: list[str | None] = []
    for position, (letter, small) in enumerate(zip(letters, lower, strict=True)):
        capital = letter.isupper() if cased else small in lower[:position]
        if commutation and not cased and small in "dm" and lower.count(small) == 1:
            capital = position + 1 >= min(lower.index(each) for each in "nc" if each in lower)
        if small == "t":
            meanings.append("person_years_above")
        elif small == "l" and capital:
            meanings.append("person_years" if "t" in lower or not commutation else None)
        elif small == "m" and capital and not commutation and lower.count("m") == 1:
            meanings.append("mx")
        elif (capital and small != "q") or (small == "a" and commutation):
            meanings.append(None)
        else:
            meanings.append(_LIFE_TABLE_SYMBOLS.get(small))
    return meanings
