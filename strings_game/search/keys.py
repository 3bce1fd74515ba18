"""Strings packed into two words, and hash sets of them.

One word holds the matched edges and the other the unmatched edge before each, five bits to an edge.
Unpacked, a string lies at the start of a buffer, and its number of matched edges is passed beside it.
"""

from typing import NamedTuple

import numpy as np

from strings_game.search.jit import Array, inner, kernel, zeros
from strings_game.search.task import MAX_MATCHED

BUFFER = 2 * MAX_MATCHED + 4
BYTES_PER_KEY = 32
FIRST_SLOTS = 1024


class KeySet(NamedTuple):
    """Keys numbered in the order of their arrival."""

    keys: Array
    slots: Array  # a key's number plus 1, or 0; only the first `width` are in use
    width: Array
    size: Array


def key_set(capacity: int) -> KeySet:
    slots = zeros(np.int32, max(FIRST_SLOTS, 4 * capacity))
    return KeySet(zeros(np.int64, capacity, 2), slots, np.array([FIRST_SLOTS]), np.array([0]))


def clear(known: KeySet) -> None:
    known.slots[: known.width[0]] = 0
    known.width[0], known.size[0] = FIRST_SLOTS, 0


@inner
def pack(string: Array, edges: int) -> tuple[int, int, int]:
    """The key of the string made of the matched edges in the bit set `edges`, and 1 if it is reversed."""
    odd = even = odd_back = even_back = shift = joined = j = 0
    while edges >> j:
        if edges >> j & 1:
            digit, link = (string[2 * j + 1] + 1) >> 1, joined * (string[2 * j] >> 1)
            odd, even = odd << 5 | digit, even << 5 | link
            odd_back |= digit << shift
            even_back |= link << shift >> 5
            shift += 5
        joined = edges >> j & 1
        j += 1
    if odd_back < odd or (odd_back == odd and even_back < even):
        return odd_back, even_back, 1
    return odd, even, 0


@kernel
def unpack(keys: Array, number: int, backwards: int, string: Array) -> int:
    """Write out a key's string, and return its number of matched edges."""
    odd, even = keys[number, 0], keys[number, 1]
    m = 0
    while odd >> 5 * m:
        m += 1
    string[0] = string[2 * m] = 0
    for j in range(m):
        place = 2 * j + 1 if backwards else 2 * (m - j) - 1
        string[place] = 2 * (odd >> 5 * j & 31) - 1
        string[place + 1 if backwards else place - 1] = 2 * (even >> 5 * j & 31)
    return m


@inner
def slot_of(known: KeySet, odd: int, even: int) -> int:
    """The slot that holds the key, or the empty one where it belongs."""
    last = known.width[0] - 1
    mixed = odd * 0x2545F4914F6CDD1D + even * 0x1B03738712FAD5C9
    slot = (mixed ^ mixed >> 32) * 0x2545F4914F6CDD1D >> 32 & last
    while known.slots[slot]:
        number = known.slots[slot] - 1
        if known.keys[number, 0] == odd and known.keys[number, 1] == even:
            break
        slot = (slot + 1) & last
    return slot


@inner
def intern(known: KeySet, odd: int, even: int) -> int:
    """The number of the key, which is added if it is new. The caller sees to it that there is room."""
    slot = slot_of(known, odd, even)
    if known.slots[slot]:
        return known.slots[slot] - 1
    number = known.size[0]
    known.keys[number, 0], known.keys[number, 1] = odd, even
    known.slots[slot] = known.size[0] = number + 1
    if 2 * known.size[0] > known.width[0]:
        for slot in range(known.width[0]):
            known.slots[slot] = 0
        known.width[0] *= 2
        for each in range(number + 1):
            known.slots[slot_of(known, known.keys[each, 0], known.keys[each, 1])] = each + 1
    return number
