import asyncio

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from pages.server import batching

ACCEPT, CLOSE = {"type": "websocket.accept"}, {"type": "websocket.close"}


def frame(**fields):
    return {"type": "websocket.send", "bytes": ForwardMsg(**fields).SerializeToString()}


def text(body):
    return frame(delta={"new_element": {"markdown": {"body": body}}})


STARTED = frame(session_status_changed={"script_is_running": True})
ENDED = frame(session_status_changed={"script_is_running": False})
MENU = frame(navigation={"expanded": True})


def served(steps, kind="websocket", closed=False):
    """What the browser got, and how much of it after each step. A number is a pause."""
    got, counts = [], []

    async def app(scope, receive, send):
        for step in steps:
            await (asyncio.sleep(step) if isinstance(step, float) else send(step))
            counts.append(len(got))

    async def deliver(message):
        await asyncio.sleep(0)
        if closed:
            raise OSError
        got.append(message)

    asyncio.run(batching.BatchRuns(app)({"type": kind}, None, deliver))
    return got, counts


def test_a_run_leaves_in_two_batches_whole_and_in_order(monkeypatch):
    monkeypatch.setattr(batching, "LONGEST_HOLD_SECONDS", 3600)
    monkeypatch.setattr(batching, "_START_HOLD_SECONDS", 3600)
    steps = [ACCEPT, STARTED, MENU, text("a"), text("b"), ENDED, text("c"), CLOSE]
    assert served(steps) == (steps, [1, 1, 3, 3, 3, 6, 6, 8])


def test_a_long_run_shows_its_progress(monkeypatch):
    monkeypatch.setattr(batching, "LONGEST_HOLD_SECONDS", 1e-9)
    steps = [text("a"), 0.05, *[0.0] * 5, text("b"), 0.0, text("c"), 0.0, text("d"), ENDED]
    got, counts = served(steps)
    assert got == [step for step in steps if isinstance(step, dict)]
    assert counts[6] == 1


def test_a_tab_that_closes_during_a_run_leaves_nothing_in_the_log(monkeypatch, caplog):
    monkeypatch.setattr(batching, "LONGEST_HOLD_SECONDS", 1e-9)
    assert served([text("a"), 0.05, *[0.0] * 5], closed=True)[0] == []
    assert not caplog.records


def test_downloads_are_left_alone():
    body = {"type": "http.response.body", "bytes": b"not a message"}
    assert served([body], "http") == ([body], [1])
