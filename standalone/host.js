// Stands in for the network: links, forms and fetch go to the same routes as ever, in a worker inside this file.
// A search has a worker of its own, so cancelling it, which ends that worker, loses nothing else.

const SITE = "http://localhost";
const waiting = []; // for each request sent, what to do with its answer
const searches = new Map(); // the worker of each, by its token
let here = "/";
let latest = 0; // an answer is shown only if nothing was asked for after it
let spare; // a worker that is ready for the next search

const parts = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve)).then(() => {
  const decode = Uint8Array.fromBase64 ?? ((text) => bytesOf(atob(text)));
  const found = [...document.querySelectorAll("[data-part]")];
  found.forEach((each) => each.remove());
  return Object.fromEntries(found.map((each) => [each.dataset.part, decode(each.textContent)]));
});

function bytesOf(text) {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

// Gives a worker at once, which keeps its messages until it has started. `hears` has a function for each that it sends.
function startPython(role, hears) {
  const started = parts.then(async ({ solver, ...rest }) => {
    const packed = new Blob([rest["worker.js"]]).stream();
    const source = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
    // From a file, Chromium starts no module worker by a blob: address.
    const worker = new Worker(`data:text/javascript,${encodeURIComponent(source)}`, { type: "module" });
    worker.onmessage = ({ data: [name, ...values] }) => python.hears[name](...values);
    worker.onerror = (event) => python.hears.fault(event.message ?? "The browser would not start a worker.");
    worker.postMessage(["start", role === "Searcher" ? { solver, ...rest } : rest, role]);
    return worker;
  });
  started.catch((error) => python.hears.fault(`${error}`));
  const python = {
    hears,
    call: (...message) => started.then((worker) => worker.postMessage(message)),
    end: () => started.then((worker) => worker.terminate()),
  };
  return python;
}

const site = startPython("Site", {
  answer: (...answer) => waiting.shift()(answer),
  search(token, recipe) {
    const searcher = spare ?? startPython("Searcher");
    spare = undefined;
    searches.set(token, searcher);
    searcher.hears = {
      progress: (text) => site.call("progress", token, text),
      draft: (html) => site.call("draft", token, html),
      finish(ending) {
        searches.delete(token);
        spare?.end();
        spare = searcher;
        site.call("finish", token, ending);
      },
      fault(text) {
        site.hears.stop(token);
        site.call("fail", token, text);
      },
    };
    searcher.call("run", recipe);
  },
  stop(token) {
    searches.get(token)?.end();
    searches.delete(token);
  },
  fault(text) {
    const notice = "Rotaproof cannot run. It needs a recent Chrome, Edge or Firefox. If you have one, open the file again.";
    const [heading, detail] = ["h1", "pre"].map((tag) => document.createElement(tag));
    [heading.textContent, detail.textContent] = [notice, text];
    document.querySelector("main").replaceChildren(heading, detail);
    document.body.removeAttribute("aria-busy");
  },
});

async function ask(address, form) {
  const encoded = new Response(form ?? "");
  const type = encoded.headers.get("Content-Type");
  const body = new Uint8Array(await encoded.arrayBuffer());
  site.call("request", form ? "POST" : "GET", address, type, body);
  const [status, headers, content] = await new Promise((resolve) => waiting.push(resolve));
  return new Response(content, { status, headers: JSON.parse(headers) });
}

async function visit(address, form, record = "pushState") {
  const turn = ++latest;
  document.body.setAttribute("aria-busy", "true");
  let response = await ask(address, form);
  while (response.headers.has("Location")) response = await ask((address = response.headers.get("Location")));
  const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)[1];
  const content = await response.blob();
  if (name) save(name, content);
  if (turn !== latest) return;
  if (!name) show(await content.text(), address, record);
  document.body.removeAttribute("aria-busy");
}

function save(name, content) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

function show(html, address, record) {
  const page = new DOMParser().parseFromString(html, "text/html");
  history[address === here ? "replaceState" : record](address, "");
  here = address;
  document.title = page.title;
  for (const part of ["body > header", "body > main"]) document.querySelector(part).replaceWith(page.querySelector(part));
  scrollTo(0, 0);
  document.querySelector("main").focus({ preventScroll: true });
  if (document.querySelector("[data-searches]") && !searches.size) spare ??= startPython("Searcher", { fault: () => (spare = undefined) });
  arrive();
}

function resolved(reference) {
  const { pathname, search } = new URL(reference, SITE + here);
  return pathname + search;
}

window.fetch = (reference) => ask(resolved(reference));
document.documentElement.classList.add("scripted");
history.replaceState(here, "");
addEventListener("hashchange", () => history.replaceState(here, ""));
addEventListener("popstate", ({ state }) => state && state !== here && visit(state, undefined, "replaceState"));
document.addEventListener("click", (event) => {
  const reference = event.target.closest("a[href]")?.getAttribute("href");
  if (!reference || reference.startsWith("#")) return;
  event.preventDefault();
  visit(resolved(reference));
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  visit(resolved(event.target.getAttribute("action") ?? ""), new FormData(event.target, event.submitter));
});
