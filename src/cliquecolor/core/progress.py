"""The progress bar, on standard error if that is a terminal, or in the cell of a notebook."""

import contextlib
import threading
import time
from collections.abc import Iterator
from importlib import import_module
from typing import Any

_DELAY = 0.7  # seconds; a quick run shows no bar, and does not pay for importing Rich


class ProgressBar:
    """Call it with the stage, how much is done, and of how much."""

    def __init__(self) -> None:
        self._state: tuple[str, float, float | None] = ("working", 0, None)
        self._started, self._shown = time.monotonic(), threading.Lock()

    def __call__(self, stage: str, done: float, total: float | None) -> None:
        self._state = (stage, done, total)

    @contextlib.contextmanager
    def shown(self) -> Iterator[None]:
        """Of nested blocks, the outermost shows it."""
        with contextlib.ExitStack() as stack:
            if self._shown.acquire(blocking=False):
                stack.callback(self._shown.release)
                thread = threading.Thread(target=self._show, args=[closed := threading.Event()], daemon=True)
                thread.start()
                stack.callback(thread.join)
                stack.callback(closed.set)
            yield

    def _show(self, closed: threading.Event) -> None:
        if closed.wait(max(self._started + _DELAY - time.monotonic(), 0.1)):
            return
        from rich import console, progress

        stage = progress.TextColumn("{task.description}", markup=False)
        columns = stage, progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
        screen = console.Console(stderr=True)
        bar = progress.Progress(*columns, console=screen, transient=True, redirect_stdout=False)
        bar.add_task(self._state[0], total=None)
        [task] = bar.tasks
        task.start_time = self._started
        # Rich's own display in a notebook would need ipywidgets.
        cell: Any = screen.is_jupyter and import_module("IPython.display").display(bar, display_id=True)
        with bar if screen.is_interactive and not cell else contextlib.nullcontext():
            while not closed.wait(0.1):
                task.description, task.completed, task.total = self._state
                if cell:
                    cell.update(bar)
        if cell:
            cell.update({"text/plain": ""}, raw=True)
