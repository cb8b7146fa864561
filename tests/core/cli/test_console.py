from core.cli import console


def test_a_log_gets_no_progress_line_twice_in_a_row(capsys, monkeypatch):
    monkeypatch.setattr(console, "SECONDS_BETWEEN_LOGGED_LINES", 0.0)
    with console.ProgressLine() as line:
        for text in ("Preparing", "Preparing", "cost 5", "cost 5"):
            line.update(text)
    assert capsys.readouterr().err.splitlines() == ["Preparing", "cost 5"]
