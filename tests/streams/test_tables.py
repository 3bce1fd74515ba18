import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary.errors import InputError
from adversary.readers import read

PATH = "1-2 2-3 3-4"


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4",
        "  1   2\n2\t3\n\n\n3 \t 4  \n",
        "1,2\n2,3\n3,4\n",
        "1, 2\n2, 3\n3, 4\n",
        "1;2;0,5\n2;3;1,5\n3;4;2\n",
        "1 2 0,5\n2 3 1,5\n3 4 2,5\n",
        "1|2\n2|3\n3|4\n",
        "1\t\t2\n2\t\t3\n3\t\t4\n",
        "1,2,\n2,3,\n3,4,\n",
        "1,2,5\n2,3,\n3,4,7\n",
        "1\t2\t5\n2\t3\t\n3\t4\t7\n",
        ",1,2\n,2,3\n,3,4\n",
        "1 2 7\n2 3\n3 4 -1\n",
        "1 2 +\n2 3 -\n3 4 +\n",
        "1 -- 2\n2 -- 3\n3 -- 4\n",
        "1 2 {}\n2 3 {'weight': 2, 'color': 'red'}\n3 4 {}\n",
        "# a comment\n% another\n1 2 # a remark\n#9 9\n2 3\n3 4\n",
        "1,2 # a remark\n2,3\n3,4\n",
        '"1","2"\n"2" ,"3"\n"3", "4"\n',
        "1.0,2.0\n2,3.0\n3.0,4\n",
        "1.000000000000000000e+00 2.000000000000000000e+00\n2 3\n3 4\n",
        "１,２\n２,３\n３,４\n",
        "u v\n1 2\n2 3\n3 4\n",
        "source,target\n1,2\n,\n2,3\nsource,target\n3,4\n",
        "weight,Target,Source\n9,2,1\n9,3,2\n9,4,3\n",
        "id,buyer,thing\n7,1,2\n8,2,3\n9,3,4\n",
        "node_1,node_2\n1,2\n2,3\n3,4\n",
        "Quelle;Ziel\n1;2\n2;3\n3;4\n",
        ",source,target\n0,1,2\n1,2,3\n2,3,4\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,4\n",
        '"from","to"\n"1",1,2\n"2",2,3\n"3",3,4\n',
        "sep=;\nfrom;to\n1;2\n2;3\n3;4\n",
        "Roads of the north, 2024\n\nsource,target\n1,2\n2,3\n3,4\n",
        "Roads,,\nsource,target,weight\n1,2,1\n2,3,1\n3,4,1\n",
        "Roads of the north\n1 2\n2 3\n3 4\n",
        "Roads of the north\n1,2\n2,3\n3,4\n",
        "Edges from north to south\n1 2\n2 3\n3 4\n",
        "Roads\n1 2\n2 3\n3 4\n",
        "4\n1 2\n2 3\n3 4\n",
        "4 4 3\n1 2\n2 3\n3 4\n",
        "4 3\n1 2 0.5\n2 3 0.5\n3 4 0.5\n",
        'source,target,note\n1,2,"two\nlines"\n2,3,\n3,4,"a, b"\n',
        "source,target,rating\n1,2,-1\n2,3,1\n3,4,-1\n",
        "source,target,type\n1,2,1\n2,3,-1\n3,4,0\n",
        "source,target,travel_time\n1,2,9\n2,3,5\n3,4,1\n",
        "(1, 2)\n(2, 3)\n(3, 4)\n",
        "  [1, 2],\n  [2, 3],\n  [3, 4]\n",
        "1 -> 2;\n2 -> 3;\n3 -> 4;\n",
        "1;2;\n2;3;\n3;4;\n",
        "```csv\n1,2\n2,3\n3,4\n```\n",
        "| u | v |\n|---|--:|\n| 1 | 2 |\n| 2 | 3 |\n| 3 | 4 |\n",
        " u | v\n---+---\n 1 | 2\n 2 | 3\n 3 | 4\n(3 rows)\n",
        "u  v\n-- --\n1  2\n2  3\n3  4\n",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n',
        "   source  target\n0       1       2\n1       2       3\n2       3       4\n",
        "1 \x1b[01;31m\x1b[K2\x1b[m\x1b[K\n2 3\n3 4\n",
        "source,target,sign\n1,2,+\n2,3,-\n3,4,+\n",
        "1 2 2009\n2 3 2005\n3 4 2001\n",
    ],
)
def test_the_same_path_however_it_is_written(stream, text):
    assert [event[1:] for event in stream(text).events] == [(1, 2), (2, 3), (3, 4)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\nb c\n", "a-b b-c"),
        ("a,b\n", "a-b"),
        ("u v\nv w\nw x\n", "u-v v-w w-x"),
        ("a b\nu v\n", "a-b u-v"),
        ("s t\ns a\na t\n", "s-t s-a a-t"),
        ("source a\nsource target\na target\n", "source-a source-target a-target"),
        ("node1,node2\nnode3,node4\n", "node1-node2 node3-node4"),
        ("node1,node2\nann,bob\n", "ann-bob"),
        ("person,friend\nann,bob\n", "ann-bob"),
        ("source,target\nsource,ann\n", "source-ann"),
        ("wer,wen,wert\nann,bob,3\nbob,cy,4\n", "ann-bob bob-cy"),
        ("C# F#\nF# a#b\n", "C#-F# F#-a#b"),
        ("ann #tag\n#tag bob\n# a comment\n", "ann-#tag #tag-bob"),
        ("#a #b\n#b #c\n", "#a-#b #b-#c"),
        ("source,target\n#tag,bob\nann,Room # 5\n", "#tag-bob ann-Room # 5"),
        ("#source,target\nann,bob\n", "ann-bob"),
        ("ann bob\n#my comment\nbob cy\n", "ann-bob bob-cy"),
        ("ann bob # friends\nbob cy\n", "ann-bob bob-cy"),
        ("ann 1\n1 2\n2 bob\n", "ann-1 1-2 2-bob"),
        ("ann bob\nbob 1\n1 2\n", "ann-bob bob-1 1-2"),
        ("007 7\n7 8\n", "007-7 7-8"),
        ("1.1 1.10\n1.10 2\n", "1.1-1.10 1.10-2"),
        ('1,"1,200"\n1200,3\n', "1-1200 1200-3"),
        ("NA,ZA\nZA,null\n", "NA-ZA ZA-null"),
        ("New York,Los Angeles\nLos Angeles,Rome\n", "New York-Los Angeles Los Angeles-Rome"),
        ('"New York" Rome\nRome "Los Angeles" 3\n', "New York-Rome Rome-Los Angeles"),
        ("Doe, J.\tRoe, K.\nRoe, K.\tPoe, E.\n", "Doe, J.-Roe, K. Roe, K.-Poe, E."),
        ("Doe, J.;Roe, K.\nRoe, K.;Poe, E.\n", "Doe, J.-Roe, K. Roe, K.-Poe, E."),
        ('"Doe, J.","say ""hi"""\nO\'Neil,5" disk\n', 'Doe, J.-say "hi" O\'Neil-5" disk'),
        ("ann bob 0,5\nbob cy 1,5\n", "ann-bob bob-cy"),
        ("ann,bob,\nbob,cy,3\n", "ann-bob bob-cy"),
        ("ann,bob,old friends\nbob,cy\ncy,dan\n", "ann-bob bob-cy cy-dan"),
        ("ann,bob,old friends\ncy,dan\neve,fay\n", "ann-bob cy-dan eve-fay"),
        ("Zoe\u0308,a\nZoë,b\n", "Zoë-a Zoë-b"),
        ("+ 1 2\n+ 2 3\n- 2 1\n", "1-2 2-3 !2-1"),
        ("a b add\na b remove\n", "a-b !a-b"),
        ("event,u,v\narrive,1,2\nDepart,1,2\n", "1-2 !1-2"),
        ("op,u,v\n1,5,6\n0,5,6\n", "5-6 !5-6"),
        ("a 1 2\na 2 3\nd 1 2\n", "1-2 2-3 !1-2"),
        ("u,v,status\n1,2,add\n1,2,remove\n", "1-2 !1-2"),
        ("u,v,action\n1,2,connect\n1,2,disconnect\n", "1-2 !1-2"),
        ("source,target,weight\nadd,x,1\nremove,x,1\n", "add-x remove-x"),
        ('"(0,0)" "(0,1)"\n"(0,1)" "(1,1)"\n', "(0,0)-(0,1) (0,1)-(1,1)"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1) {'w': 2}\n", "(0, 0)-(0, 1) (0, 1)-(1, 1)"),
        ("0,1\nann,bob\nbob,cy\n", "ann-bob bob-cy"),
        ("ann 1 2\nbob 2 1\n", "ann-1 bob-2"),
        ("1 11 2\n2 12 1\n", "1-11 2-12"),
        ("source,target\n", ""),
    ],
)
def test_names_and_kinds(edges, text, expected):
    assert edges(text) == expected


@pytest.mark.parametrize(
    "times",
    [
        ("9", "10", "100"),
        ("-1.5", "2e1", "100.25"),
        ("1700000000000000001", "1700000000000000002", "1700000000000000003"),
        ("0,5", "1,25", "10"),
        ("999", "1,000.5", "1,000,000"),
        ("2023-12-31", "2024-01-01 09:00", "2024-01-01T10:00:00"),
        ("2024-01-01T12:00+05:00", "2024-01-01T08:00Z", "2024-01-01T06:00-05:00"),
        ("31/01/2024", "01/02/2024", "02/03/2024"),
        ("12/31/23", "1/2/24 9:00 AM", "1/2/24 1:00 PM"),
        ("02.01.2024", "01.02.2024", "01.01.2025"),
        ("01/01/2024", "01/02/2024", "01/03/2024"),
        ("Dec 5, 2023", "3 April 2024", "2024-05-01"),
        ("9:05", "10:00:01", "25:00"),
    ],
)
def test_rows_go_in_time_order(edges, times):
    first, second, third = times
    assert edges(f"source;target;Time\n3;4;{third}\n1;2;{first}\n2;3;{second}\n") == PATH


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("2,3,-1,1289241941.5\r\n1,2,4,1289241911\r\n3,4,1,1289243140\r\n", {}),
        ("2,3,-1,1289241941,\n1,2,4,1289241911,\n3,4,1,1289243140,\n", {}),
        ("# SRC DST UNIXTS\n2 3 5\n1 2 4\n3 4 6\n", {}),
        ("2 3 5\n1 2 4\n3 4 6\n", {"format": "snap"}),
        ("2 3 5 0\n1 2 4 0\n3 4 6 0\n", {"time": 3}),
        ("a,b,seen\n2,3,5\n1,2,4\n3,4,6\n", {"time": "Seen"}),
        ("u,v,time\n1,2,3\n2,3,2\n3,4,1\n", {"time": "none"}),
        ("u,v,time\n3,4,7\n1,2,5\n2,3,5\n", {}),
        ("u,v,time\n3,4,7\n1,2,5\n2,3,\n", {}),
        ("u,v,date,time\n2,3,2024-01-01,10:00\n1,2,2024-01-01,9:00\n3,4,2024-01-02,1:00\n", {}),
        ("u v time\n2 3 2024-01-01 10:00\n1 2 2024-01-01 09:00\n3 4 2024-01-02 01:00\n", {}),
        ("u,v,date\n2,3,01/02/2024\n1,2,02/01/2024\n3,4,03/03/2024\n", {"dates": "dmy"}),
        ("x,y,z\n0,2,1\n0,3,2\n0,4,3\n", {"columns": ("z", 2)}),
        ("4 3\n1 2\n2 3\n3 4\n", {"header": True}),
        ("2024-01-02,2,3\n2024-01-01,1,2\n2024-01-03,3,4\n", {"time": 1}),
        ("from to\n1 1 2\n2 2 3\n3 3 4\n", {"columns": (2, 3)}),
        ("1:2\n2:3\n3:4\n", {"separator": ":"}),
    ],
)
def test_time_columns_and_options(edges, text, options):
    assert edges(text, **options) == PATH


def test_a_signed_snap_file_keeps_its_order_and_its_edges(edges):
    text = "# Nodes: 4 Edges: 3\n# FromNodeId\tToNodeId\tSign\n1\t2\t1\n2\t3\t-1\n3\t4\t-1\n"
    assert edges(text) == edges(text, format="snap") == PATH


def test_guesses_are_said_and_can_be_overruled(stream, edges):
    assert "taken as a header: 'ann bob'" in stream("ann bob\n1 2\n").notes[0]
    assert edges("ann bob\n1 2\n", header=False) == "ann-bob 1-2"
    assert "taken as an edge" in stream("wer,wen\nann,bob\n").notes[0]
    assert edges("wer,wen\nann,bob\n", header=True) == "ann-bob"
    assert "'Ann' and 'ann' are different vertices" in stream("Ann b\nann c\n").notes
    assert "is one vertex (else: --bipartite)" in stream("user,movie\n1,2\n2,3\n").notes[1]
    assert edges("1 1\n1 2\n", bipartite=True) == "L1-R1 L1-R2"


def test_vertices_are_all_numbers_or_all_text(stream):
    assert stream("1 a\n1 2\n").events[1][1:] == ("1", "2")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2\n2 3\n3\n4 5\n", "line 3: expected two vertices"),
        ("1\n2\n3\n", "expected two vertices"),
        ("source,target\n1,2\n,3\n", "line 3: expected two vertices"),
        ("source,target\n1,2\nNaN,3\n", "line 3: expected two vertices"),
        ("source,target\n1,2\n#N/A,3\n", "line 3: expected two vertices"),
        ("receiver,time\nann,5\n", "holds no vertices"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quoted field does not end"),
        ("source,target\nann,bob\nDoe, J.,bob\n", "line 3: expected 2 fields"),
        (",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "adjacency matrix"),
        ("Rome Paris\nNew York Rome\n", "line 2: expected two names"),
        ("u,v,time\n1,2,5\n2,3,soon\n", "line 3: the time 'soon' is no number or date"),
        ("u,v,date\n1,2,01/02/2024\n2,3,02/01/2024\n", "line 2: the time '01/02/2024' can be read day first"),
        ("u;v;time\n1;2;1,500\n2;3;20\n", "with a decimal point or with a decimal comma"),
        ("u,v,action\n1,2,add\n1,2,delete\n1,2,rename\n", "line 4: expected a word such as add or remove"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "adjacency matrix"),
        (",a,b\na,0,1\nb,1,0\n", "adjacency matrix"),
        ("0 1 2 3 4\n1 2 3\n2 3\n", "--format adjlist"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "--format adjlist"),
        ("Ann Lee Bob Ray {}\n", "line 1: expected two names before the attributes"),
        ("Ann Lee Bob Ray\nBob Ray Cy Poe\n", "line 1: expected two names"),
        ("Al Lee Bo Ray\nCy Poe Di Fox\nEd Orr Flo Kim\nGus Day Hal Ng\n", "line 1: expected two names"),
        ("Node 1 Node 2\nNode 2 Node 3\n", "line 1: expected two names"),
        ("# a\nb 2\nc 1\n# b\nd 5\n# c\nd 1\n", "an LGL file"),
        ("interaction,name,shared interaction\npp,a (pp) b,pp\n", "Cytoscape's table"),
        ("0.5 1.5 2.5\n0.1 0.2 0.3\n", "holds fractions"),
        ("a b,\nb c,\n", "line 1: expected two vertices without brackets"),
        ("[(1, 2), (2, 3)]\n", "a Python list"),
        ("{1: [2, 3], 2: [1]}\n", "a Python list or dictionary"),
        ("a likes b\nb likes c\n", "as in --columns 1,3"),
        ("1,ann,bob\n2,bob,cy\n", "as in --columns 2,3"),
        ("1407470400 1 2\n1407470300 2 3\n", "as in --columns 2,3"),
        ("2024-01-03,a,b\n2024-01-01,b,c\n", "as in --columns 2,3"),
        ("v 1 x\nv 2 x\nv 3 x\ne 1 2\ne 2 3\n", "as in --columns 2,3"),
        ("from to\n1 5 6\n2 6 7\n", "line 2: the rows have one field more than the header"),
        ("u,v,op\n1,2,1\n1,2,2\n", "line 3: expected a word such as add or remove"),
        ("u,v\n1.23457E+11,5\n1.23457E+11,6\n", "a spreadsheet has rounded"),
        ("1 1 2\n1 2 3\n0 1 2\n", "--format seq"),
        ("# nothing here\n", "no edges"),
        (" \n", "empty"),
    ],
)
def test_doubtful_tables_are_refused_with_cause_and_place(stream, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        stream(text)


NAMES = st.text("abé #,;\"'|%", min_size=1, max_size=5).map(lambda text: f"n{text}x")


@given(st.lists(st.tuples(NAMES, NAMES), min_size=1, max_size=8), st.sampled_from(",;\t"))
def test_whatever_the_csv_module_writes_is_read_back(pairs, separator):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([("source", "target"), *pairs])
    assert [event[1:] for event in read(io.StringIO(file.getvalue())).events] == pairs
