"""サーバー and サーバ both mean "server", and share a key."""

from concurrent.futures import ThreadPoolExecutor

import kanaseek
from kanaseek.service import shapes
from tests.plugin.managed.places import word
from tests.plugin.service.running import Service

DICTIONARY = "/indexes/people/dictionary"
IMPORT = f"{DICTIONARY}/import"


def headwords(index):
    return [entry.headwords for entry in index.dictionary]


def test_an_edit_holds_from_the_next_search(service, people, cli):
    def found():
        return [hit["id"] for hit in service.get("/indexes/people/search", q="巨匠").json["hits"]]  # maestro

    place = ["--index", "people", "--home", service.home, "--json"]
    assert found() == []
    added = service.post(DICTIONARY, {"headword": "巨匠", "spellings": ["Dvořák", "Zelenka"]}).json
    assert found() == ["3"]
    listed = service.get(DICTIONARY).json
    assert [added["entry"]] == listed["entries"] == cli("dict", "list", *place).json["entries"]
    assert shapes.EntryList.model_validate(listed).model_dump() == listed
    assert service.get(f"{DICTIONARY}/check", word="巨匠").json == cli("dict", "check", "巨匠", *place).json
    left = service.ask("DELETE", DICTIONARY, headword="巨匠", word="Dvořák").json
    assert left["entry"]["spellings"] == ["Zelenka"] and found() == []
    assert service.ask("DELETE", DICTIONARY, headword="巨匠").json == {"entry": None}
    assert service.ask("DELETE", DICTIONARY, headword="巨匠").refusal == (404, "no_entry")


def test_a_collision_is_a_question(service, people):
    people.dictionary.add("サーバー", "server")
    entry = {"headword": "サーバ", "spellings": ["Sava"]}
    reply = service.post(DICTIONARY, entry)
    assert reply.refusal == (409, "collision")
    assert reply.json["collisions"] == [{"headword": "サーバ", "existing": ["サーバー"]}]
    assert headwords(people) == [("サーバー",)]
    assert service.post(DICTIONARY, entry | {"collision": "different"}).json["entry"]["different"]


def test_the_list_is_filtered_and_paged(service, people):
    for headword, spelling in (("メールサーバ", "mailhost"), ("ゴッホ", "Gogh"), ("サーバー", "server")):
        people.dictionary.add(headword, spelling)

    def listed(**query):
        answer = service.get(DICTIONARY, **query).json
        return [entry["headword"] for entry in answer["entries"]], answer["total"]

    assert listed(offset=1, size=1) == (["サーバー"], 3)
    assert listed(q="GOG") == (["ゴッホ"], 1)
    assert listed(q="さーば") == (["サーバー", "メールサーバ"], 2)


def test_editors_at_once_lose_nothing(service, people):
    def add(number):
        return service.post(DICTIONARY, {"headword": word(number), "spellings": ["Smith"]}).status

    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(add, range(20))) == {200}
    assert len(headwords(people)) == 20


def test_an_import_asks_all_its_questions_at_once_and_an_export_reads_back(service, people):
    file = "サーバー,server\nサーバ,Sava\nユーザー,user\nユーザ,users\n".encode("cp932")
    reply = service.post(IMPORT, file, filename="words.csv")
    assert [question["headword"] for question in reply.json["collisions"]] == ["サーバ", "ユーザ"]
    answers = {"filename": "words.csv", "different": "サーバ", "same": "ユーザ"}
    assert service.post(IMPORT, file, dry_run=True, **answers).json == {"changed": 3, "dry_run": True}
    assert headwords(people) == []
    assert service.post(IMPORT, file, **answers).json == {"changed": 3, "dry_run": False}
    assert headwords(people) == [("サーバ",), ("サーバー",), ("ユーザー", "ユーザ")]
    before, exported = list(people.dictionary), service.get(f"{DICTIONARY}/export").body
    people.dictionary.add("ゴッホ", "Gogh")
    assert service.post(IMPORT, exported, replace=True).status == 200
    assert list(people.dictionary) == before


def test_a_bad_file_changes_nothing_and_its_name_is_only_a_name(service, people, tmp_path):
    file, name = "headword,reading\n東京,とうきょう\n京都,Kyoto\n".encode(), str(tmp_path / "words.csv")
    reply = service.post(IMPORT, file, filename=name)
    assert reply.refusal == (400, "bad_file")
    assert [problem.partition(": ")[0] for problem in reply.json["problems"]] == [f"{name}, line 3"]
    assert headwords(people) == [] and not list(tmp_path.iterdir())


def test_it_can_serve_one_index_read_only(service, people):
    people.dictionary.add("ゴッホ", "Gogh")
    with Service(service.home, "--read-only", "--index", "people") as reader:
        assert reader.get(DICTIONARY).json["read_only"]
        for reply in (
            reader.post(DICTIONARY, {"headword": "a", "spellings": ["b"]}),
            reader.post(IMPORT, b"a,b"),
            reader.ask("DELETE", DICTIONARY, headword="ゴッホ"),
        ):
            assert reply.refusal == (403, "read_only")
        kanaseek.open_index("private", fields=["name"], home=service.home).close()
        assert reader.get("/indexes/private/search", q="a").refusal == (404, "no_index")
        assert [index["name"] for index in reader.get("/indexes").json["indexes"]] == ["people"]
    assert headwords(people) == [("ゴッホ",)]
