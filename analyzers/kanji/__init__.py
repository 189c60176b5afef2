"""Match kanji, kana and romaji by form and by sound."""
