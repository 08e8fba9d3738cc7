"""HTML to PDF, by a browser that is already on the machine."""

import os
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path

from sysrisk.core.errors import InputError

PATIENCE_SECONDS = 120
COMMANDS = ("chromium", "chromium-browser", "google-chrome", "microsoft-edge")
FLAGS = (
    "--headless",
    "--no-pdf-header-footer",
    # Hinting is for screens, and spaces printed letters unevenly.
    "--font-render-hinting=none",
    "--generate-pdf-document-outline",
    # Prints once the charts are drawn. This time passes only while the page is idle.
    "--virtual-time-budget=30000",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-extensions",
    "--no-first-run",
)
# A browser takes much memory, so a shared server runs one at a time.
_printing = threading.Lock()


class PrintError(InputError):
    """There is no PDF, but `html` can be printed by hand."""

    def __init__(self, reason: str, html: bytes) -> None:
        super().__init__(f"{reason} The briefing is given as HTML: open it, and print it to PDF.")
        self.html = html


def find_browser() -> str | None:
    """SYSRISK_BROWSER if it is set; else Chromium, Chrome or Edge."""
    if named := os.environ.get("SYSRISK_BROWSER"):
        return shutil.which(named)
    windows = (
        os.environ.get(name) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
    )
    installed = [
        *(
            f"/Applications/{name}.app/Contents/MacOS/{name}"
            for name in ("Google Chrome", "Microsoft Edge", "Chromium")
        ),
        *(
            rf"{folder}\{program}"
            for folder in filter(None, windows)
            for program in (
                r"Google\Chrome\Application\chrome.exe",
                r"Microsoft\Edge\Application\msedge.exe",
            )
        ),
    ]
    return next(filter(None, map(shutil.which, [*COMMANDS, *installed])), None)


def printed(html: bytes) -> bytes:
    if (browser := find_browser()) is None:
        raise PrintError("No Chrome, Edge or Chromium was found to print the PDF.", html)
    # Chromium refuses to start as root with its sandbox on.
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    with _printing, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        page, pdf = Path(folder, "briefing.html"), Path(folder, "briefing.pdf")
        page.write_bytes(html)
        paths = [f"--user-data-dir={Path(folder, 'profile')}", f"--print-to-pdf={pdf}"]
        try:
            subprocess.run(
                [browser, *FLAGS, *as_root, *paths, page.as_uri()],
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=PATIENCE_SECONDS,
                check=True,
            )
            return pdf.read_bytes()
        except (OSError, subprocess.SubprocessError):
            raise PrintError(f"{Path(browser).name} could not print the PDF.", html) from None
