"""Split the commonest names into words: those of plain letters, katakana and punctuation alone."""

cdef enum:  # as in names.py
    SEPARATOR = 0
    LATIN = 1
    KANA = 2
    UNUSUAL = -1


cdef inline int script_of(Py_UCS4 character) noexcept:
    if "a" <= character <= "z":
        return LATIN
    if "ァ" <= character <= "ヴ" or character == "ー":
        return KANA
    return SEPARATOR if character in " ・,.-=()" else UNUSUAL


def split_plain(str folded not None, token):
    """The words as `token`s, all their characters, and their scripts. None if the text needs more care."""
    cdef Py_ssize_t place = 0, stop, position = 0, previous_end = -1, length = len(folded)
    cdef int script, scripts = 0
    tokens, words = [], []
    while place < length:
        script, stop = script_of(folded[place]), place + 1
        if script == UNUSUAL or folded[place] == "ー":
            return None
        while stop < length and script_of(folded[stop]) == script:
            stop += 1
        if script != SEPARATOR:
            word = folded[place:stop]
            fields = word, script, position, position + stop - place, place, place == previous_end
            tokens.append(tuple.__new__(token, fields))
            words.append(word)
            position, previous_end, scripts = position + stop - place, stop, scripts | script
        place = stop
    return tokens, "".join(words), scripts
