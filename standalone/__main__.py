"""Builds the page as one file. Run `python -m standalone FILE`, with the extra `page` installed."""

import sys
import tempfile
from pathlib import Path

from standalone.assembling import assemble
from standalone.gathering import gather

target = Path(sys.argv[1] if sys.argv[1:] else "rotaproof.html")
with tempfile.TemporaryDirectory() as folder:
    target.write_text(assemble(gather(Path(folder))), "utf-8", newline="\n")
print(f"Made {target} ({target.stat().st_size / 1e6:.1f} MB)")
