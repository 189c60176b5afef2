"""Rows to type, and what people type for them."""

NAMES = [
    "Wolfgang Amadeus Mozart",
    "Antonín Dvořák",
    "Claude Debussy",
    "Jean Piaget",
    "Jean-Paul Sartre",
    "ショスタコーヴィチ",  # Shostakovich
    "ヴァイオリン",  # violin
    "芥川龍之介",  # Akutagawa Ryūnosuke
    "手塚治虫",  # Tezuka Osamu
    "トヨタ自動車",  # Toyota Jidōsha
    "Natsume Soseki",
]
ROWS = [{"id": str(id), "name": name, "sales": id} for id, name in enumerate(NAMES)]

UNFINISHED = {
    "Moz": "Wolfgang Amadeus Mozart",
    "モーツ": "Wolfgang Amadeus Mozart",
    "ドヴォ": "Antonín Dvořák",
    "Jean Pi": "Jean Piaget",
    "ジャン・ピ": "Jean Piaget",
    "ジャンピア": "Jean Piaget",
    "Shostak": "ショスタコーヴィチ",
    "しょすた": "ショスタコーヴィチ",
    "バイオ": "ヴァイオリン",
    "あくたが": "芥川龍之介",
    "akutag": "芥川龍之介",
    "芥川竜": "芥川龍之介",
    "トヨタジ": "トヨタ自動車",
    "夏目": "Natsume Soseki",
    # Halfway through an IME, and with it off.
    "もーつぁr": "Wolfgang Amadeus Mozart",
    "どびゅっｓ": "Claude Debussy",
    "手塚おさm": "手塚治虫",
    "mo-tuxaruto": "Wolfgang Amadeus Mozart",
    "dobyuss": "Claude Debussy",
}


def names(hits):
    return [hit.source["name"] for hit in hits]


def first_suggestions(index):
    """Equal to `UNFINISHED` if each text leads to its name."""
    return {text: "".join(names(index.suggest(text))[:1]) for text in UNFINISHED}
