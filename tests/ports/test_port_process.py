"""A port as a command: a slow one is waited for, and a broken one is ended."""

import re
import socket
import sys
import threading

import pytest
from support import command

import popt
from popt._conformance import process

SAY = "print({!r}, flush=True); time.sleep(60)"


def python(code):
    return [sys.executable, "-S", "-c", f"import os, sys, time\n{code}"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("time.sleep(60)", "does not flush"),
        ("sys.stderr.write('bad \\033[31m news'); sys.exit(3)", r"code 3.*\n.*\nbad \\x1b\[31m n"),
        ("os.kill(os.getpid(), 15)", "signal 15|code 15"),
        ("while True: print('chatter' * 99)", "floods"),
        ("while True: sys.stdout.write('0' * 9999)", "floods"),
        ("while True: print('y', file=sys.stderr)", "no request"),
        (SAY.format("eval 1 2"), "numbers must follow"),
        (SAY.format("eval one two"), "last line was 'eval one two'"),
    ],
)
def test_a_broken_port(code, words):
    threads = threading.active_count()
    waits = re.search("flush|no request|last line", words)
    report = popt.conform(python(code), timeout=1 if waits else 60)
    assert report.exit_code == 2
    assert re.search(words, report.message), report
    assert threading.active_count() == threads


def test_a_port_that_never_reads_cannot_block_us():
    port = process.Process(python("while True: print('eval 1', flush=True)"), 1.0)
    with pytest.raises(process.Broken, match="does not read"):
        port(lambda x: (1 / 3, [1 / 3] * 20), [1.0], 5)


def test_what_a_launcher_started_is_ended_too():
    with socket.create_server(("127.0.0.1", 0)) as server:
        inner = f"import socket; held = socket.create_connection({server.getsockname()})\n"
        launcher = f"import subprocess; subprocess.run({python(inner + SAY.format('eval 1'))})"
        assert popt.conform(python(launcher), timeout=60).exit_code == 2
        with server.accept()[0] as line:
            line.settimeout(20)
            try:
                left = line.recv(1)  # It would wait for as long as the inner process lived.
            except ConnectionResetError:
                left = b""
    assert left == b""


def test_only_the_first_request_may_be_slow(monkeypatch):
    monkeypatch.setattr(process, "TIMEOUT", 0.2)
    port = process.Process(python(f"time.sleep(0.7); {SAY.format('eval 1')}"), None)
    asked = []
    with pytest.raises(process.Broken, match=r"no request for 0\.2 s"):
        port(lambda x: (asked.append(x) or 1.0, []), [1.0], 5)
    assert asked == [[1.0]]


def test_the_command_is_not_given_to_a_shell(tmp_path):
    code, out, _ = command("conform", "--", f"echo > {tmp_path}/made")
    assert (code, "cannot be started" in " ".join(out.split())) == (2, True)
    assert not list(tmp_path.iterdir())
    with pytest.raises(TypeError, match="as a list"):
        popt.conform("./port")
