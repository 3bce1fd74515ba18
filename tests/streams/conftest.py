import pytest

from adversary.readers import ReadOptions, read


@pytest.fixture
def stream(tmp_path):
    """Reads text or bytes from a file of the given name."""

    def read_file(content, name="data.txt", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, ReadOptions(**options))

    return read_file


@pytest.fixture
def edges(stream):
    """The events as text: `1-2` arrives and `!1-2` departs."""

    def spell(*args, **options):
        return " ".join(
            f"{'!' * (kind == 'depart')}{u}-{v}" for kind, u, v in stream(*args, **options).events
        )

    return spell
