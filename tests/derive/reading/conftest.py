import pytest

from rdec.derive.reading.files import read_file


@pytest.fixture(scope="session")
def reading(tmp_path_factory):
    """Return a function from a file's content to its scheme, with how that was read."""
    folder = tmp_path_factory.mktemp("tableaux")

    def reading(content, name="tableau.txt", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(folder / name, **options)

    return reading
