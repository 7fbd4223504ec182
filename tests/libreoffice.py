"""A real headless LibreOffice, with a profile of its own and the add-in installed in it."""

import json
import shutil
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from rockspan.errors import CellError
from rockspan_addin.libreoffice.office import run_headless
from rockspan_addin.libreoffice.profile import Profile

DRIVER = Path(__file__).with_name("libreoffice_driver.py")


@cache
def _new_profile():
    """As LibreOffice's first start leaves it. That takes seconds, so each test gets a copy."""
    folder = TemporaryDirectory()
    Profile(Path(folder.name)).prepare()
    return folder


class Office:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.profile = Profile(self.folder / "LibreOffice profile é")
        shutil.copytree(_new_profile().name, self.profile.root, dirs_exist_ok=True)
        self.profile.install()

    def file(self, name, content):
        """Store a workbook, and give its path as a step takes it."""
        (self.folder / name).write_bytes(content)
        return str(self.folder / name)

    def run(self, *steps):
        """Start LibreOffice, take the steps (methods of the driver's Session), give each result."""
        user = self.profile.user
        (user / "Scripts/python").mkdir(parents=True, exist_ok=True)
        shutil.copy(DRIVER, user / "Scripts/python/driver.py")
        (user / "steps.json").write_text(json.dumps(steps), encoding="utf-8")
        (user / "outcome.json").unlink(missing_ok=True)
        script = "vnd.sun.star.script:driver.py$main?language=Python&location=user"
        run_headless(self.profile.root, script, seconds=600)
        text = (user / "outcome.json").read_text(encoding="utf-8")
        outcome = json.loads(text, object_hook=_with_errors)
        assert "failure" not in outcome, outcome["failure"]
        return outcome["results"]


def _with_errors(item):
    """LibreOffice's errors beyond the standard seven stay text, such as "Err:502"."""
    if list(item) != ["error"]:
        return item
    return next((error for error in CellError if error.value == item["error"]), item["error"])


def recalculate(workbooks, folder):
    """{name: .xlsx content} -> {name: {sheet: {"B2": float, str or CellError}}}, in one run.

    Every formula is calculated afresh. Empty cells are left out; TRUE and FALSE are 1 and 0.
    """
    office = Office(folder)
    steps = []
    for number, content in enumerate(workbooks.values()):
        path = office.file(f"book{number}.xlsx", content)
        steps += [("open", path), ("recalculate",), ("values",), ("close",)]
    return dict(zip(workbooks, office.run(*steps)[2::4], strict=True))
