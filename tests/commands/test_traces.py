import json
import random
from pathlib import Path

import pytest
from second_routes import read_lines

import adversary

RELEASED = Path(__file__).with_name("released") / "theorem5.jsonl"


@pytest.mark.parametrize(
    "construction",
    ["theorem5 -a spiteful -k 10", "greedy-trap", "record -k 7", "record-arrival -k 5", "comb -k 22"],
)
def test_show_prints_the_rows_that_play_printed(cli, tmp_path, construction):
    played = cli("play", *construction.split(), "--trace", tmp_path / "t", "-v")
    shown = cli("show", tmp_path / "t", "-v")
    assert shown.status == played.status == 0
    assert shown.out.split("\n\n")[1] == played.out.split("\n\n")[1]


def saved(tmp_path, change):
    adversary.play("theorem4", trace=tmp_path / "t")
    lines = read_lines(tmp_path / "t")
    change(lines, [line for line in lines if "event" in line])
    (tmp_path / "t").write_text("\n".join(map(json.dumps, lines)))
    return tmp_path / "t"


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        (lambda lines, events: events[2].update(opt=3), 1, "says OPT = 3, but it is 2"),
        (lambda lines, events: events[2].update(alg=True), 1, "says ALG = True"),
        (lambda lines, events: lines[0].update(target="3/2"), 1, "escapes"),
        (lambda lines, events: events[1].update(flip=[[2, 0]]), 3, "not a matching"),
        (lambda lines, events: lines[0].update(k=3), 3, "blocked"),
        (lambda lines, events: lines[0].update(model="arrival"), 2, "no edge departs"),
        (lambda lines, events: lines[0].update(version=2), 2, "unknown trace version"),
        (lambda lines, events: events[0].update(u=None), 2, "line 2"),
        (
            lambda lines, events: events[0].pop("event"),
            2,
            'line 2: this line has "u", "v" and "flip", but no',
        ),
        (lambda lines, events: events[-1].pop("event"), 2, 'but no "event"'),
        (lambda lines, events: [events[1].pop(key) for key in ("event", "flip")], 2, 'but no "event"'),
        (lambda lines, events: lines.append([]), 2, "one JSON object"),
    ],
)
def test_show_trusts_nothing_in_a_trace(cli, tmp_path, change, status, cause):
    outcome = cli("show", saved(tmp_path, change))
    assert outcome.status == status and cause in outcome.out + outcome.err


def test_lines_without_an_event_are_free(cli, tmp_path):
    def scramble(lines, events):
        lines[0]["algorithm"] = "[bold]\x1b[2J"
        notes = [line for line in lines if line.get("note") == "played"]
        for note, key in zip(notes, ["move", "vertices", "counters", "opt", "copy"], strict=False):
            note[key] = [[-1]]
        lines.append({"note": {"mine": 1}})
        lines.insert(2, {"u": 0, "v": 1, "remark": "my favourite edge"})

    outcome = cli("show", saved(tmp_path, scramble))
    assert outcome.status == 0 and "33/23" in outcome.out and r"[bold]\x1b[2J" in outcome.out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bare_version_1_trace_opens(cli, tmp_path, encoding):
    text = (
        "My game\r\n"
        '{"format": "recourse-trace", "version": 1, "k": 2, "model": "arrival"}\r\n\r\n'
        '{"event": "arrive", "u": "a", "v": "b", "flip": [["b", "a"]], "opt": 1, "alg": 1}\r\n'
        '{"event": "arrive", "u": "a", "v": 1, "flip": [], "opt": 1, "alg": 1}\r\n'
        '{"event": "arrive", "u": "b", "v": 2, "flip": [], "opt": 2, "alg": 1}\r\n'
    )
    (tmp_path / "t").write_bytes(text.encode(encoding))
    assert adversary.replay(tmp_path / "t").ratio == 2
    assert "a-b arrives; flips b-a" in cli("show", tmp_path / "t").out


def test_a_trace_of_version_0_1_keeps_its_meaning(cli):
    report = cli("show", RELEASED, "--json").json
    expected = {"events": 81, "ratio": "35/26", "worst_ratio": "18/13", "flips": 160, "blocked": 9}
    assert (expected | {"finished": True, "mismatch": None, "bound": "24/19"}).items() <= report.items()
    assert cli("show", RELEASED).out.count("is disturbed after") == 2
    assert len(adversary.replay(RELEASED).moves) == RELEASED.read_text().count('"played"')


@pytest.mark.parametrize("bound", ["5", "10/7"])
def test_a_header_proves_nothing(cli, tmp_path, bound):
    def forge(lines, events):
        lines[0].update(bound=bound, proof="adversary prove theorem4", bound_status="proved")

    path = saved(tmp_path, forge)
    out, report = cli("show", path).out, cli("show", path, "--json").json
    assert f"the trace claims the bound {bound}" in out and "Proved" not in out and "wins" not in out
    assert (report["bound_status"], report["proof"]) == ("claimed", None)


def test_a_trace_is_played_against_another_algorithm(cli, tmp_path):
    first = adversary.play("theorem3", k=6, trace=tmp_path / "t")
    assert adversary.play(tmp_path / "t").steps[:] == first.steps[:]
    report = cli("play", tmp_path / "t", "-a", "maximal", "--copies", 3, "--json").json
    assert (report["events"], report["opt"], report["bound"]) == (3 * first.events, 3 * first.opt, None)
    assert report["alg"] == 3 * adversary.run(first.event_list, 6, "maximal").alg
    assert adversary.play(first, k=1).flips < first.flips


def test_a_departure_waits_while_the_other_algorithm_has_the_edge(tmp_path):
    game = adversary.Game(2, lambda board, event: None)
    game.arrive(1, 2), game.depart(1, 2), game.arrive(0, 1), game.arrive(2, 3)
    again = adversary.play(game.result(), "greedy")
    assert again.event_list[-1] == ("depart", 1, 2) and "put off" in again.reason
    with pytest.raises(adversary.InputError, match="arrival model forbids"):
        adversary.play(game.result(), model="arrival")


ODD_VALUES = [
    None,
    True,
    -1,
    0,
    1,
    2,
    4,
    1.5,
    10**17,
    10**30,
    "",
    "1e99",
    "-3",
    "0",
    "x" * 20_000,
    "\ud800\x1b",
]
ODD_VALUES += [
    [],
    [[]],
    [[[0, 0]]],
    [[[2, 0], [0, 2]]],
    [0, 1, 0],
    [0, 10**17 + 1, 0],
    [[0, 1]],
    {},
    {"x": "y"},
]


def mutated(rng, lines):
    """The text of a trace in which a few values, keys, lines or characters are changed."""
    lines = json.loads(json.dumps(lines))
    for _ in range(rng.randint(1, 3)):
        holder = rng.choice([lines[0], rng.choice(lines), rng.choice(lines), lines])
        while isinstance(holder, dict | list) and holder:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if isinstance(holder[key], dict | list) and holder[key] and rng.random() < 0.8:
                holder = holder[key]
            elif rng.random() < 0.2:
                del holder[key]
                break
            else:
                holder[key] = json.loads(json.dumps(rng.choice(ODD_VALUES)))
                break
    text = "\n".join(map(json.dumps, lines))
    if rng.random() < 0.15:
        cut = rng.randrange(len(text))
        text = text[:cut] + rng.choice(["", "[" * 5000, "9" * 5000, "\0", "\n", "NaN"]) + text[cut + 1 :]
    return text


def fuzz(cli, folder, seeds):
    sources = [read_lines(RELEASED)[:25]]
    for name, k in ("record-arrival", 5), ("comb", 18):
        adversary.play(name, k=k, trace=folder / "t")
        sources.append(read_lines(folder / "t")[:25])
    statuses = set()
    for seed in seeds:
        rng = random.Random(seed)
        (folder / "t").write_text(mutated(rng, rng.choice(sources)))
        command, *options = rng.choice(
            [["show", "-v"], ["show", "-v"], ["show", "--json"], ["play", "--json"]]
        )
        outcome = cli(command, folder / "t", *options)
        assert len(outcome.err) < 600 and len(outcome.out) < 30_000, seed
        assert "\x1b" not in outcome.out and "Proved" not in outcome.out, seed
        statuses.add(outcome.status)
    return statuses


def test_a_damaged_trace_gives_a_short_message_and_no_traceback(cli, tmp_path):
    assert fuzz(cli, tmp_path, range(150)) == {0, 1, 2, 3}
