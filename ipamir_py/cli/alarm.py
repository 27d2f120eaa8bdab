"""A signal for the main thread, after a while."""

import signal
import sys

if sys.platform == "win32":
    from _thread import interrupt_main
    from threading import TIMEOUT_MAX, Timer

    ALARM = signal.SIGBREAK
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, ALARM)

    class Alarm:
        """Windows has no timer that signals, so a thread stands in."""

        _timer: Timer | None = None

        def set(self, seconds: float) -> None:
            """In place of any earlier time."""
            self.cancel()
            self._timer = Timer(min(seconds, TIMEOUT_MAX), interrupt_main, [ALARM])
            self._timer.daemon = True
            self._timer.start()

        def cancel(self) -> None:
            """Nothing is sent after this returns."""
            timer, self._timer = self._timer, None
            if timer:
                timer.cancel()
                if timer.is_alive():
                    timer.join()

else:
    ALARM = signal.SIGALRM
    STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, ALARM, signal.SIGXCPU)

    class Alarm:
        """The process's timer, whose signal also ends a wait for input."""

        def set(self, seconds: float) -> None:
            """In place of any earlier time."""
            signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-6))

        def cancel(self) -> None:
            """Nothing is sent after this returns."""
            signal.setitimer(signal.ITIMER_REAL, 0)
