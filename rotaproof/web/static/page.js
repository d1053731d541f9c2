// Conveniences only: when it is served, every page works without them.

const dropForm = () => document.querySelector("form.drop");

// The whole page takes a drop, since a near miss would make the browser open the file instead.
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files") || event.target.type === "file") return;
  event.preventDefault();
  dropForm()?.classList.add("over");
});
document.addEventListener("dragleave", () => dropForm()?.classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length || event.target.type === "file") return;
  event.preventDefault();
  const form = dropForm();
  if (!form) return;
  form.classList.remove("over");
  form.elements.file.files = event.dataTransfer.files;
  form.requestSubmit();
});
document.addEventListener("change", ({ target }) => {
  if (target.form && target.form === dropForm() && target.files?.length) target.form.requestSubmit();
  if (target.name === "person") showDetailsSoon(target);
});

// Each arrow key changes a closed list, so a name picked by keyboard is sent only after a pause, or on leaving the list.
const PAUSE = 700;
let isUsingKeys = false;
let pendingPick;
document.addEventListener("keydown", () => (isUsingKeys = true));
document.addEventListener("pointerdown", () => (isUsingKeys = false));
document.addEventListener("submit", forgetPick);
document.addEventListener("focusout", ({ target }) => {
  if (target.name === "person" && pendingPick) showDetails(target);
});

function showDetailsSoon(list) {
  forgetPick();
  if (isUsingKeys) pendingPick = setTimeout(showDetails, PAUSE, list);
  else showDetails(list);
}

function showDetails(list) {
  forgetPick();
  if (list.isConnected) list.form.requestSubmit(list.form.querySelector("#pick"));
}

function forgetPick() {
  clearTimeout(pendingPick);
  pendingPick = undefined;
}

async function followProgress(line, shownDraft) {
  try {
    const response = await fetch(line.dataset.progress);
    const progress = response.ok ? await response.json() : { finished: true };
    if (!line.isConnected) return;
    if (progress.finished) return document.querySelector("[data-when-finished]").click();
    if (line.textContent !== progress.text) line.textContent = progress.text;
    if (progress.draft !== shownDraft) document.querySelector("[data-draft]").innerHTML = progress.draft;
    setTimeout(followProgress, 200, line, progress.draft);
  } catch {
    line.textContent = "Rotaproof has stopped. Start it again to carry on.";
  }
}

function showPlace(box) {
  const place = box.dataset.place.match(/line (\d+), column (\d+)/);
  if (!place) return;
  const above = box.value.split("\n").slice(0, place[1] - 1);
  const at = above.reduce((sum, line) => sum + line.length + 1, place[2] - 1);
  box.focus({ preventScroll: true });
  box.setSelectionRange(at, at + 1);
  box.scrollTop = (above.length - 3) * parseFloat(getComputedStyle(box).lineHeight);
}

function arrive() {
  document.querySelectorAll("[data-progress]").forEach((line) => followProgress(line));
  const first = document.querySelector(".error") ?? document.querySelector("[autofocus]");
  first?.scrollIntoView({ block: "center" });
  first?.focus({ preventScroll: true });
  document.querySelectorAll("textarea[data-place]").forEach(showPlace);
}

addEventListener("DOMContentLoaded", arrive);
