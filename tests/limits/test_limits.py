"""Each limit that docs/ states, tried under a cap on memory and time. $KINDLING names the command."""

import gzip
import io
import json
import os
import random
import resource
import struct
import subprocess
import zipfile
from datetime import datetime, timedelta

import pytest

KINDLING = os.path.abspath(os.environ.get("KINDLING", "target/release/kindling"))
MB = 1_000_000
MAX_MEMORY = 2_500 * MB
# Of the processor, so a busy machine fails nothing. The slowest case takes under a fifth of this.
MAX_SECONDS = 60


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    for file in tmp_path.rglob("*.*"):
        file.unlink()


def kindling(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, MAX_MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (MAX_SECONDS, MAX_SECONDS))

    output = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    return subprocess.run([KINDLING, *arguments], check=False, preexec_fn=cap, timeout=10 * MAX_SECONDS, **output)


def write(name, content):
    with open(name, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return name


def read(name, content, *flags):
    return kindling("inspect", write(name, content), *flags)


def query(sql, content="a\n1\n"):
    return kindling("sql", sql, write("t.csv", content))


def run(content, **keys):
    recipe = json.dumps({"version": 1, "data": write("data.csv", content)} | keys)
    return kindling("run", write("recipe.json", recipe), "--out", "out", "--threads", "2")


def refused(result, words):
    assert result.returncode == 1 and words in result.stderr, (result.returncode, result.stderr[:600])


def accepted(result):
    assert result.returncode == 0, (result.returncode, result.stderr[:600])


def truncated(result):
    accepted(result)
    with open("out/report.json") as report:
        assert "truncated" in [warning["code"] for warning in json.load(report)["warnings"]]


def csv(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


def wide(columns, rows=2):
    draw = random.Random(1)
    cells = (draw.choices(range(97), k=columns) for _ in range(rows))
    return csv([f"c{column}" for column in range(columns)], cells)


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def sheet(*rows):
    """An ods. Each row is how often it is repeated, and its cells."""
    rows = (f'<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>' for times, cells in rows)
    return zipped({"content.xml": f'<table:table table:name="s">{"".join(rows)}</table:table>'})


def cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def parquet(groups, leaves=1):
    """A file without rows, whose columns lie within these groups, one inside another."""

    def group(name, children):
        return b"\x35\x00\x18" + varint(len(name)) + name + b"\x15" + varint(2 * children) + b"\0"

    schema = [group(name, 1) for name in [b"root", *groups[:-1]]] + [group(groups[-1], leaves)]
    schema += [b"\x15\x02\x25\x00\x18\x01x\0"] * leaves
    footer = b"\x15\x02\x19\xfc" + varint(len(schema)) + b"".join(schema) + b"\x16\x00\x19\x0c\0"
    return b"PAR1" + footer + struct.pack("<I", len(footer)) + b"PAR1"


def moment(seconds):
    return (datetime(2001, 1, 1) + timedelta(seconds=seconds)).isoformat()


def series(keys, steps):
    times = [moment(3600 * step) for step in range(steps)]
    return csv(
        ["k", "t", "v"], ([f"k{key}", t, (key + n * n) % 17] for key in range(keys) for n, t in enumerate(times))
    )


# Reading


def test_bytes_of_a_file():
    os.truncate(write("a.csv", "a,b\n" + "1,2\n" * MB), 4_100 * MB)
    refused(kindling("inspect", "a.csv"), "the limit is 4 GB")
    accepted(kindling("inspect", "a.csv", "--max-rows", "10"))


def test_unpacked_bytes():
    refused(read("a.parquet.gz", gzip.compress(bytes(10 * MB)) * 401), "more than 4 GB")


def test_cells():
    refused(read("images", struct.pack(">4I", 0x803, 2_000_001, 10, 100)), "2,000,000,000 cells")


WIDE = {
    "a.csv": wide,
    "same.csv": lambda count: csv(["name"] * count, [[1] * count]),
    "a.json": lambda count: json.dumps([{f"c{column}": 1 for column in range(count)}]),
    "lists.json": lambda count: json.dumps([[1] * count] * 2),
    "a.libsvm": lambda count: "1 " + " ".join(f"{column}:1" for column in range(1, count)) + "\n",
    "a.vec": lambda count: f"1 {count - 1}\nword" + " 0.5" * (count - 1) + "\n",
    "images": lambda count: struct.pack(">3I", 0x802, 1, count) + bytes(count),
}


@pytest.mark.parametrize("name", WIDE)
def test_columns(name):
    accepted(read(name, WIDE[name](100_000)))
    refused(read(name, WIDE[name](100_001)), "100,000 columns")


LONG = {
    "a.csv": lambda text: f'a,b\n1,"{text}"\n',
    "a.json": lambda text: json.dumps([{"a": text}]),
    "a.zip": lambda text: zipped({"good/1.txt": text, "bad/2.txt": "short"}),
    "a.ods": lambda text: sheet((1, cell("a")), (1, cell(text))),
}


@pytest.mark.parametrize("name", LONG)
def test_one_row(name):
    accepted(read(name, LONG[name]("word " * 6 * MB)))
    refused(read(name, LONG[name]("word " * 7 * MB)), "32 MB")


def test_archives_within_archives():
    thrice = gzip.compress(zipped({"a.csv.gz": gzip.compress(b"a,b\n1,2\n")}))
    accepted(read("a.zip.gz", thrice))
    refused(read("a.zip.gz.gz", gzip.compress(thrice)), "3 archives deep")


def test_nesting():
    accepted(read("a.json", '{"a":' * 64 + "1" + "}" * 64))
    refused(read("a.json", '{"a":' * 66 + "1" + "}" * 66), "64 deep")
    refused(read("a.parquet", parquet([b"g"] * 60)), "no rows")
    refused(read("a.parquet", parquet([b"g"] * 200_000)), "64 deep")


def test_cells_of_a_sheet():
    numbers = cell("", 'office:value-type="float" office:value="1" table:number-columns-repeated="1000"')
    refused(read("a.ods", sheet((25_001, numbers))), "25,000,000 cells")


# A small file that names a long text again and again
REPEATING = {
    "repeated.ods": (lambda text: sheet((100_000, cell(text))), "500 MB"),
    "merged.ods": (
        lambda text: sheet((1, cell(1) + cell(text, 'table:number-rows-spanned="100000"')), (100_000, cell(1))),
        "500 MB",
    ),
    "spaces.ods": (lambda _: sheet((1, cell("a" + '<text:s text:c="1000"/>' * 1000) * 3000)), "32 MB"),
    "names.parquet": (lambda text: parquet([text.encode()], 50_000), "100 MB"),
    "paths.txt": (lambda text: f"@ITEM=1={text}\n" + "1 -1 " * 5000 + "-2\n", "32 MB"),
}


@pytest.mark.parametrize("name", REPEATING)
def test_repeated_text(name):
    make, limit = REPEATING[name]
    refused(read(name, make("w" * MB)), limit)


def test_a_misspelt_column_beside_a_long_name():
    refused(run(csv(["a", "w" * 10 * MB], [[1, 2]] * 20), task="regress", target="b" * 100), "no column")


# SQL

COUNTING = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "


def test_columns_in_sql():
    accepted(query("SELECT * FROM t", wide(2000)))
    refused(query("SELECT * FROM t", wide(2001)), "2,000")
    refused(query("SELECT *, 1 FROM t", wide(2000)), "2,000")


def test_size_of_a_result():
    refused(query(COUNTING + "SELECT i FROM n"), "20,000,000 rows")
    refused(query(COUNTING + "SELECT printf('%.1000000c', 'x') FROM n"), "1 GB")


def test_one_cell_in_sql():
    accepted(query("SELECT length(hex(zeroblob(24000000)))"))
    refused(query("SELECT length(hex(zeroblob(26000000)))"), "50 MB")


def test_memory_for_sorting():
    refused(query(COUNTING + "SELECT zeroblob(1000000) || i FROM n ORDER BY -i"), "1.5 GB")


# Tasks

QUICK = {"models": [{"type": "naive_bayes"}], "validation": {"type": "hold_out"}}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"task": "cluster", "k": 1001}, "1,000"),
        ({"task": "topics", "k": 201}, "200"),
        ({"task": "forecast", "horizon": 5001}, "5,000"),
        ({"task": "sequences", "max_length": 101}, "100"),
        (
            {"task": "regress", "target": "c0", "models": [{"type": "stack", "members": [{"type": "linear"}] * 51}]},
            "50",
        ),
    ],
)
def test_settings(keys, words):
    refused(run(wide(3, 50), **keys), words)


def test_classes():
    def classes(count):
        return csv(["x", "y"], ([n % count + n % 3, f"class {n % count}"] for n in range(5 * count)))

    accepted(run(classes(200), task="classify", target="y", **QUICK))
    refused(run(classes(201), task="classify", target="y", **QUICK), "200")


def test_columns_of_one_step():
    for step in [{"type": "polynomial"}, {"type": "polynomial", "degree": 5}]:
        refused(run(wide(150, 50), task="reduce", features=[step]), "10,000")


def test_size_of_the_features():
    rows = csv([f"c{column}" for column in range(139)], []) + wide(139, 50).split("\n", 1)[1] * 9000
    refused(run(rows, task="reduce", features=[{"type": "polynomial"}]), "16 GB")


def test_columns_of_full_covariances():
    refused(run(wide(301, 50), task="cluster", k=2, method="gaussian_mixture", covariance="full"), "300")


def test_columns_of_exact_components():
    refused(run(wide(3001, 20), task="reduce", solver="exact"), "3,000")


def test_length_of_an_annotated_text():
    refused(run(csv(["n", "text"], [[1, "word " * 2_100_000]]), task="annotate", text="text"), "10 MB")


@pytest.mark.parametrize(
    ("keys", "steps", "horizon", "words"),
    [(2001, 8, 1, "2,000"), (1, 200_002, 1, "200,000"), (6, 170_000, 1, "1,000,000"), (51, 8, 5000, "250,000")],
)
def test_size_of_a_forecast(keys, steps, horizon, words):
    columns = {"time": "t", "value": "v", "key": "k", "frequency": "hour"}
    refused(run(series(keys, steps), task="forecast", horizon=horizon, **columns), words)


def test_labels_of_a_network():
    def network(count):
        write("nodes.csv", csv(["node", "label"], ([f"n{n}", f"l{n % count}"] for n in range(2 * count))))
        edges = csv(["a", "b"], ([f"n{n}", f"n{n + 1}"] for n in range(1100)))
        return run(edges, task="graph", source="a", target="b", labels="nodes.csv", node_label="label")

    accepted(network(500))
    refused(network(501), "500")


def test_combinations_of_a_recommender():
    ratings = csv(["u", "i", "r"], ([f"u{n % 20}", f"i{n % 23}", n % 5] for n in range(300)))
    search = {"rank": list(range(1, 12)), "regularization": list(range(1, 11))}
    refused(run(ratings, task="recommend", user="u", item="i", rating="r", **search), "100")


def test_patterns_without_end():
    items = [f"i{item}" for item in range(60)]
    baskets = csv(["b", "i"], ([basket, item] for basket in range(10) for item in items))
    truncated(run(baskets, task="baskets", basket="b", item="i", min_support=0.5))
    truncated(run(baskets, task="sequences", user="b", item="i", min_support=0.5, max_length=100))


def test_windows_of_a_stream():
    def stream(events, window):
        rows = csv(["t", "k"], ([moment(2000 * n), "a"] for n in range(events)))
        return run(rows, task="stream", time="t", key="k", window_seconds=window, slide_seconds=1)

    accepted(stream(3, 1000))
    refused(stream(3, 1001), "1,000")
    refused(stream(5001, 1000), "5,000,000")
