// Does once, in the same Python, what each opening of the page would otherwise do: byte code, parsers and templates.
import { writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

// Node would print the whole of Pyodide's one line of source first.
process.on("uncaughtException", (error) => (console.error(error.message), process.exit(1)));

const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" } });
pyodide.mountNodeFS("/library", "library");
pyodide.mountNodeFS("/packages", "packages");
const firstPage = pyodide.runPython(`
import py_compile, sys
from pathlib import Path

for source in [*Path("/library").rglob("*.py"), *Path("/packages").rglob("*.py")]:
    # The long docstrings of Python's own library, and of Z3, would take a megabyte.
    optimize = 2 if str(source).startswith(("/library/", "/packages/z3/")) else 0
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    py_compile.compile(source, f"{source}c", doraise=True, optimize=optimize, invalidation_mode=unchecked)
    source.unlink()
sys.path.append("/packages")

from rotaproof.web.in_browser import prepare
prepare()
`);
writeFileSync("first-page.html", firstPage);
