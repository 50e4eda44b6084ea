"""What a run says of its progress, and what it keeps of its messages."""
import os
import pty
import re
import subprocess

import pytest

from support import changed, command, pressed_block, run, run_with_break, text_of

CASE = changed(pressed_block(), {"Load step first": {"Duration": 0.99},
                                 "Load step second": {"Duration": 0.01, "Steps": 3}})
EVERY_ITERATION = ["Output/Progress interval=0"]


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_log_gets_whole_lines_that_count_the_states(tmp_path, ranks):
    result = run(CASE, tmp_path, EVERY_ITERATION, ranks)
    assert "\033" not in result.stdout
    lines = re.findall(r"^Progress: (\d+)% in \d+ s, (\w+) \d+ s left; t = ([\d.]+), "
                       r"iteration \d+, load step (\w+)$", result.stdout, re.M)
    assert list(dict.fromkeys(lines)) == [
        ("0", "perhaps", "0", "first"), ("25", "about", "0.99", "second"),
        ("50", "about", "0.9933", "second"), ("75", "about", "0.9967", "second")]


def test_a_terminal_gets_one_line_that_leaves_no_trace(tmp_path):
    (tmp_path / "case.prm").write_text(text_of(CASE))
    master, slave = pty.openpty()
    with subprocess.Popen(command(tmp_path / "case.prm", tmp_path / "out", EVERY_ITERATION),
                          stdout=slave, stderr=slave, env={**os.environ, "TERM": "xterm"}):
        os.close(slave)
        output = b""
        with pytest.raises(OSError):  # That is how a terminal ends.
            while True:
                output += os.read(master, 4096)
    os.close(master)
    lines = output.decode().split("\r\n")
    assert any("\033[KProgress: 25%" in line for line in lines)
    shown = [line.split("\033[K")[-1] for line in lines]
    assert not any("Progress" in line for line in shown)
    assert sum(line.startswith("Step ") for line in shown) == 4


def test_messages_and_balances_outlast_a_break(tmp_path):
    """The stiff medium earns its warning in the first state."""
    case = changed(CASE, {"Third medium air": {"Stiffness": 1}})
    result = run_with_break(case, tmp_path, 2)
    messages = result.records("messages.csv")
    assert any(row["kind"] == "warning" and "in step 1" in row["text"] for row in messages)
    assert [row["kind"] for row in messages if row["kind"] in ("error", "end")] == ["end"]
    assert [row["step"] for row in result.records("balances.csv")] == ["1", "2", "3", "4"]


def test_an_error_is_the_last_message(tmp_path):
    case = changed(CASE, {"Boundary top": {"Displacement y": "t < 0.995 ? -0.1 : -2"}})
    result = run(case, tmp_path, ["Solver/Maximum iterations=20"], status=1)
    last = result.records("messages.csv")[-1]
    assert last["kind"] == "error" and "Error: " + last["text"] == result.message
