"""Train the transliteration table: graphones, the joint n-gram over them, and the context networks."""

import zlib
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ...analyzers.storage.tables import Array, Table, pack_table
from ...analyzers.text.alphabets import KANA_ALPHABET, LATIN_ALPHABET
from ...analyzers.transliteration._decoder import Graphones, word_hash
from ...analyzers.transliteration.accents import unmarked
from ...analyzers.transliteration.decoder import JOINT_WEIGHTS, KIND, VERSION, Decoder
from .alignment import Pair, learn_graphones
from .context import train_network
from .ngrams import compile_arcs, compile_states, dense_trigrams, estimate
from .word_odds import Trial, fit_word_odds

# The least count at which an n-gram of each length is kept.
JOINT_ORDERS = (1, 1, 2, 2)
SPELLING_ORDERS = {"latin": (1, 1, 1, 2), "kana": (1, 1, 2)}
LEAST_FOR_WEIGHING = 2_000  # pairs; with fewer, the joint model alone gives the odds


def train_joint(pairs: Sequence[Pair]) -> tuple[dict[str, Array], Array]:
    """The arrays that decoding needs, and the aligned pairs with 0 around each."""
    arrays = learn_graphones(pairs)
    graphones = Graphones(arrays)
    aligned = [0]
    for latin, kana in pairs:
        aligned += graphones.align(kana, latin)[1]
        aligned.append(0)
    text = np.array(aligned, np.uint16)

    joint = estimate(text, len(arrays["units"]), JOINT_ORDERS)
    arrays |= {
        "joint_start": np.array([joint.start], np.uint32),
        "joint_states": compile_states(joint),
        "joint_by_kana": compile_arcs(joint, arrays["units"]),
        "joint_by_latin": compile_arcs(joint, arrays["letters"] & 255),
    }
    for side, (script, alphabet) in enumerate((("latin", LATIN_ALPHABET), ("kana", KANA_ALPHABET))):
        words = np.frombuffer(
            alphabet.encode("\0".join(["", *(unmarked(pair[side]) for pair in pairs), ""])), np.uint8
        )
        spelling = estimate(words, alphabet.size, SPELLING_ORDERS[script])
        arrays |= {
            f"{script}_start": np.array([spelling.start], np.uint32),
            f"{script}_states": compile_states(spelling),
            f"{script}_arcs": compile_arcs(spelling, np.arange(alphabet.size)),
            f"{script}_trigrams": dense_trigrams(words, alphabet.size),
        }
    return arrays, text


def train_arrays(pairs: Sequence[Pair], lexicon: Sequence[Pair]) -> dict[str, Array]:
    """All of a table's arrays. `lexicon` is the pairs that it may remember exactly, as hashes."""
    arrays, text = train_joint(pairs)
    words = [latin for latin, _ in pairs]
    with ThreadPoolExecutor(2) as pool:
        networks = list(
            pool.map(lambda name: train_network(arrays, text, words, name), ("from_latin", "from_kana"))
        )
    known = {word_hash("", latin) for latin in words} | {word_hash(kana, "") for _, kana in pairs}
    return {
        **arrays,
        **networks[0],
        **networks[1],
        "known_words": np.array(sorted(known), np.uint32),
        "lexicon": np.array(sorted({word_hash(kana, latin) for latin, kana in lexicon}), np.uint32),
    }


def compile_table(arrays: Mapping[str, Array], weights: Mapping[str, float]) -> bytes:
    return pack_table(KIND, VERSION, arrays, {"weights": weights})


def decoder_of(arrays: Mapping[str, Array], weights: Mapping[str, float]) -> Decoder:
    return Decoder(Table(compile_table(arrays, weights), KIND, VERSION))


def is_held_out(kana: str) -> bool:
    """A fixed tenth of all words."""
    return zlib.crc32(kana.encode()) % 10 == 1


def train_transliteration(pairs: Sequence[Pair]) -> bytes:
    """A table from word pairs alone. With enough of them, a tenth first serves to weigh the evidence."""
    weights = JOINT_WEIGHTS
    if len(pairs) >= LEAST_FOR_WEIGHING:
        held = [pair for pair in pairs if is_held_out(pair[1])]
        seen = [pair for pair in pairs if not is_held_out(pair[1])]
        if held and seen:
            weights = fit_word_odds(
                decoder_of(train_arrays(seen, seen), weights), [Trial(held[:20_000], held)]
            )
    return compile_table(train_arrays(pairs, pairs), weights)
