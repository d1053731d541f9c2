"""Assembles the one HTML file: the first page, ready to show, followed by the packed Python and Z3 that run it."""

import base64
import gzip
import hashlib
import html
import io
import json
import re
import zipfile
from pathlib import Path

from standalone.gathering import HERE, PROJECT, Gathered
from standalone.licences import notices

_STATIC = PROJECT / "rotaproof/web/static"
# No source here can reach a network. Pyodide compiles WebAssembly, and is itself loaded from a data: address.
_POLICY = (
    "default-src 'none'; script-src 'sha256-{script}' 'wasm-unsafe-eval' data:; worker-src data:; "
    "style-src 'unsafe-inline'; img-src data:; connect-src 'none'; form-action 'none'; base-uri 'none'"
)

# A mail program's preview shows the page, but runs none of it.
_IF_IT_CANNOT_RUN = (
    '<p class="notice bad unscripted"><b>Rotaproof cannot run here.</b> '
    "Save this file, and open it in a recent Chrome, Edge or Firefox.</p>"
)


def assemble(parts: Gathered) -> str:
    """Return the HTML of the first page with its script, style, security policy, licences and packed parts inside."""
    script = "\n".join(path.read_text("utf-8") for path in (_STATIC / "page.js", HERE / "host.js"))
    policy = _POLICY.format(script=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode())
    style = (_STATIC / "page.css").read_text("utf-8")
    end = [
        '<aside class="site screen-only" aria-label="Licences">',
        f"<details><summary>Licences</summary><pre>{html.escape(notices(parts))}</pre></details></aside>",
        *(
            f'<script type="application/gzip" data-part="{name}">{_packed(data)}</script>'
            for name, data in _embedded(parts).items()
        ),
    ]
    page = parts.first_page
    for pattern, replacement in (
        (
            '<meta charset="utf-8">',
            f'<meta charset="utf-8">\n<meta http-equiv="Content-Security-Policy" content="{policy}">',
        ),
        ('<link rel="stylesheet".*?>', f"<style>{style}</style>"),
        ("<script defer.*?</script>", f"<script>{script}</script>"),
        ("(?=<h1>)", _IF_IT_CANNOT_RUN),
        ("(?=</body>)", "\n".join(end)),
    ):
        before, after = re.split(pattern, page)
        page = before + replacement + after
    return page


def _embedded(parts: Gathered) -> dict[str, bytes]:
    """Return the parts to embed, by the names that worker.js asks for.

    Z3 is a part of its own, so that a check need not wait for it to be unpacked.
    """
    packages = _files(parts.packages)
    return {
        "worker.js": (HERE / "worker.js").read_bytes(),
        **{
            name: (parts.npm / "pyodide" / name).read_bytes()
            for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
        },
        "python_stdlib.zip": _zipped(_files(parts.library)),
        "packages": _bundled({name: data for name, data in packages.items() if not name.startswith("z3/")}),
        "solver": _bundled({name: data for name, data in packages.items() if name.startswith("z3/")}),
    }


def _files(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _zipped(files: dict[str, bytes]) -> bytes:
    """Return a zip of the files. It is not compressed, because `_packed` compresses it afterwards."""
    with zipfile.ZipFile(made := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return made.getvalue()


def _bundled(files: dict[str, bytes]) -> bytes:
    """Return a line of JSON that lists each file's name and size, followed by the files end to end."""
    return json.dumps([(name, len(data)) for name, data in files.items()]).encode() + b"\n" + b"".join(files.values())


def _packed(data: bytes) -> str:
    return base64.b64encode(gzip.compress(data, mtime=0)).decode()
