"""What the command does instead of serving."""

import sys

import pytest

from variate_lab.hosts.server.jobs import export_lecture


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_is_drawn_only_on_a_terminal(terminal, tmp_path, capsys, monkeypatch):
    (lecture := tmp_path / "week.md").write_text("## One\n\n/inversion?n=20\n\ncontrols: draw\n")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    export_lecture(str(lecture), None)
    said = capsys.readouterr()
    assert said.out.startswith("Wrote ")
    assert said.err == (f"\r[{'#' * 30}] 1 of 1 pictures\n" if terminal else "")
