"""LibreOffice, as the installer and the doctor see it."""

import io
import json
import pickle
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from rockspan_addin.host import REINSTALL, DidNotRun, Finding, outdated, output_of
from rockspan_addin.libreoffice.basic import MEND
from rockspan_addin.libreoffice.bridge.channel import PROTOCOL
from rockspan_addin.libreoffice.office import (
    default_profile,
    find_soffice,
    path_hides_its_python,
    run_headless,
)
from rockspan_addin.libreoffice.profile import Profile
from rockspan_addin.packages import mend_rockspan
from rockspan_addin.probe import PROBE
from rockspan_books.files import FileProblem

_MACROS_OFF = re.compile(rb'"DisableMacrosExecution"[^>]*><value>true<')


class LibreOffice:
    title = "LibreOffice"

    def __init__(self, profile: Path | None = None) -> None:
        self._profile = Profile(profile or default_profile())

    def why_absent(self) -> str:
        if find_soffice() or self._profile.index.exists():
            return ""
        return (
            "LibreOffice was not found. Install it and start it once, or name its profile with "
            "--profile."
        )

    def has_add_in(self) -> bool:
        return self._profile.has_add_in

    def install(self) -> list[str]:
        self._profile.install()
        lines = [f"installed in {self._profile.user}"]
        if self._profile.in_use:
            lines.append(
                "it is running. Close all its windows, install once more and start it again."
            )
        return lines + [f"{found.text} {found.remedy}" for found in self._hindrances()]

    def remove(self) -> bool:
        return self._profile.remove()

    def examine(self) -> Iterator[Finding]:
        profile = self._profile
        try:
            settings = json.loads(profile.settings.read_bytes())
            version, command = settings["version"], [str(word) for word in settings["command"]]
            complete = bool(command) and profile.module.is_file() and profile.is_listed()
        except (OSError, ValueError, KeyError, TypeError):
            complete = False
        if not complete:
            yield Finding("FAIL", f"Part of the add-in in {profile.user} is missing.", REINSTALL)
            return
        yield Finding("ok", f"The add-in is in {profile.user}")
        if command[0] != sys.executable:
            yield Finding("FAIL", f"It starts another Python, {command[0]}.", REINSTALL)
        elif not profile.is_current():
            yield outdated(version, REINSTALL)
        else:
            yield Finding("ok", "It is current.")
        yield from self._hindrances()
        if not (profile.on_loading.is_ours() or profile.on_loading.is_taken()):
            text = "Workbooks that Excel saved are not mended on opening."
            yield Finding("FAIL", text, f"Close LibreOffice. {REINSTALL}")
        if profile.options.is_file() and _MACROS_OFF.search(profile.options.read_bytes()):
            remedy = "Set DisableMacrosExecution to false in the Expert Configuration."
            yield Finding("FAIL", "All macros are switched off, the add-in's too.", remedy)
        worker = _try_worker(command)
        yield worker
        if worker.state == "ok":
            yield self._try_calc()

    def _hindrances(self) -> Iterator[Finding]:
        if path_hides_its_python():
            yield Finding(
                "note",
                "Started from this terminal, it would find the wrong Python and show #VALUE!.",
                'Start it from the desktop, or with: PATH="/usr/bin:$PATH" soffice',
            )
        if self._profile.on_loading.is_taken():
            yield Finding(
                "note",
                'Your own macro has the event "Document loading finished", and is left there.',
                f"In a workbook that Excel saved, run the macro {MEND} yourself.",
            )
        for macro in self._profile.clashes():
            text = f"Your macro {macro} has the name of a rockspan function, and may hide it."
            yield Finding("FAIL", text, "Rename the macro.")

    def _try_calc(self) -> Finding:
        if find_soffice() is None:
            return Finding("note", "soffice was not found, so no call was made in Calc itself.")
        try:
            answer = self._calculated_in_a_copy()
        except (FileProblem, OSError) as problem:
            remedy = "Check that LibreOffice Calc is installed and starts."
            return Finding("FAIL", f"Calc did not calculate a workbook: {problem}", remedy)
        if PROBE.agrees_with(answer):
            return Finding("ok", f"In Calc, ={PROBE.formula} gives {answer:.4f}.")
        return Finding(
            "FAIL",
            f"In Calc, ={PROBE.formula} gives {answer}.",
            "Install LibreOffice's support for Python (python3-uno on Debian and Ubuntu). "
            "A Flatpak or Snap may be barred from starting this Python.",
        )

    def _calculated_in_a_copy(self) -> object:
        """A copy of the add-in serves, as the profile itself may be in use."""
        from openpyxl import Workbook, load_workbook

        with TemporaryDirectory(ignore_cleanup_errors=True) as name:
            folder = Path(name)
            copy = Profile(folder / "profile")
            copy.prepare()
            shutil.copytree(self._profile.folder, copy.folder)
            shutil.copytree(self._profile.module.parent, copy.module.parent, dirs_exist_ok=True)
            book = Workbook()
            book.worksheets[0]["A1"] = f"={PROBE.formula}"
            book.save(folder / "probe.xlsx")
            where = ("--outdir", str(folder / "out"), str(folder / "probe.xlsx"))
            run_headless(copy.root, "--convert-to", "xlsx", *where)
            content = io.BytesIO((folder / "out/probe.xlsx").read_bytes())
            return load_workbook(content, data_only=True).worksheets[0]["A1"].value


def _try_worker(command: list[str]) -> Finding:
    try:
        replies = io.BytesIO(output_of(command, pickle.dumps(tuple(PROBE), PROTOCOL)))
        _greeting, answer = pickle.load(replies), pickle.load(replies)
    except (DidNotRun, EOFError, pickle.UnpicklingError) as problem:
        return Finding("FAIL", f"Its Python does not answer: {problem}", mend_rockspan())
    if PROBE.agrees_with(answer):
        return Finding("ok", "Its Python starts and answers.")
    return Finding("FAIL", f"Its Python gives {answer} for {PROBE.formula}.", REINSTALL)
