import doctest
from pathlib import Path

import lrmend


def test_the_readme_prints_what_it_says() -> None:
    readme = Path(__file__).parent.parent / "README.md"
    failed, tried = doctest.testfile(str(readme), module_relative=False, encoding="utf-8")
    assert (failed, tried > 10) == (0, True)


def test_the_docstring_prints_what_it_says() -> None:
    assert tuple(doctest.testmod(lrmend)) == (0, 2)
