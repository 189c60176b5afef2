"""Split the commonest names into words: those of plain letters, digits, kana, kanji and punctuation alone."""

cdef enum:  # as in names.py
    SEPARATOR = 0
    LATIN = 1
    KANA = 2
    HAN = 4
    DIGITS = 8
    HIRAGANA = -2  # a word apart from any katakana beside it, but then written in katakana
    UNUSUAL = -1

cdef dict _TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゔ") + 1)}


cdef inline int script_of(Py_UCS4 character) noexcept:
    if "a" <= character <= "z":
        return LATIN
    if "ァ" <= character <= "ヴ" or character == "ー":
        return KANA
    if "一" <= character <= "龥" or character == "々":
        return HAN
    if "ぁ" <= character <= "ゔ":
        return HIRAGANA
    if "0" <= character <= "9":
        return DIGITS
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
        while stop < length and (script_of(folded[stop]) == script or script == HIRAGANA and folded[stop] == "ー"):
            stop += 1
        if script != SEPARATOR:
            word = folded[place:stop]
            if script == HIRAGANA:
                word, script = word.translate(_TO_KATAKANA), KANA
            fields = word, script, position, position + stop - place, place, place == previous_end
            tokens.append(tuple.__new__(token, fields))
            words.append(word)
            position, previous_end, scripts = position + stop - place, stop, scripts | script
        place = stop
    return tokens, "".join(words), scripts
