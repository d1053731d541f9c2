// Python, off the page's own thread. The first message has the parts, and the rest call rotaproof.web.in_browser.

const unpacked = (part) => new Response(new Blob([part]).stream().pipeThrough(new DecompressionStream("gzip")));

async function importPart(part) {
  return import(`data:text/javascript,${encodeURIComponent(await unpacked(part).text())}`);
}

function writeBundle(FS, bundle) {
  let at = bundle.indexOf(10) + 1;
  for (const [name, size] of JSON.parse(new TextDecoder().decode(bundle.subarray(0, at)))) {
    const path = `/packages/${name}`;
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, bundle.subarray(at, (at += size)), { canOwn: true });
  }
}

async function start(parts, role) {
  // Pyodide fetches its own files. There is no other use of fetch, and the policy would allow none.
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (address) => new Response(unpacked(parts[`${address}`.split("/").pop()]).body, { headers });
  const bundles = [parts.packages, parts.solver].filter(Boolean).map((part) => unpacked(part).arrayBuffer());
  const [loader, runtime] = await Promise.all([parts["pyodide.mjs"], parts["pyodide.asm.mjs"]].map(importPart));
  const pyodide = await loader.loadPyodide({
    indexURL: "embedded://parts/",
    createPyodideModule: runtime.default,
    lockFileContents: { info: { python: "3.14.2", abi_version: "2026_0" }, packages: {} },
  });
  for (const bundle of bundles) writeBundle(pyodide.FS, new Uint8Array(await bundle));
  pyodide.runPython('import sys; sys.path.append("/packages")');
  const tell = (name, ...values) => postMessage([name, ...values.map((each) => each.toJs?.() ?? each)]);
  return pyodide.pyimport("rotaproof.web.in_browser")[role](tell);
}

let python;
onmessage = async ({ data: [name, ...values] }) => {
  try {
    if (python) (await python)[name](...values);
    else await (python = start(...values));
  } catch (error) {
    postMessage(["fault", `${error}`]);
  }
};
