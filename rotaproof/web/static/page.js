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
  if (target.name === "person") switchPerson(target);
  // The rest of the form depends on this field. Sent with no button, a form is only shown again.
  if (target.closest("[data-refresh]")) target.form.requestSubmit();
});

// What was entered about each person whose name has been chosen since the form was shown.
const detailsByForm = new WeakMap();

// Takes the previous person's details off the form. Without scripts, forms/personal_details.py does this.
function switchPerson({ form, value: name }) {
  const owner = form.elements["details-for"];
  const previous = owner.value;
  const fields = [...form.querySelectorAll("[data-personal]")];
  const property = (field) => (field.type === "checkbox" ? "checked" : "value");
  const entered = fields.map((field) => field[property(field)]);
  const usual = fields.map((field) => (field.type === "checkbox" ? false : field.dataset.personal));

  if (!detailsByForm.has(form)) detailsByForm.set(form, new Map());
  const details = detailsByForm.get(form);
  const hadDetails = previous && entered.some((value, at) => value !== usual[at]);
  details.delete(previous);
  if (hadDetails) details.set(previous, entered);
  // Anything that was entered before a name was picked belongs to the first name picked.
  const wanted = details.get(name) ?? (previous ? usual : entered);
  fields.forEach((field, at) => (field[property(field)] = wanted[at]));
  owner.value = name;

  const notice = `Any part-time hours, pay and personal limits that you entered for ${previous} have been taken off the form.`;
  form.querySelector("[data-cleared]").textContent = hadDetails ? notice : "";
}

async function followProgress(line) {
  try {
    const response = await fetch(line.dataset.progress);
    const progress = response.ok ? await response.json() : { finished: true };
    if (!line.isConnected) return;
    if (progress.finished) return document.querySelector("[data-when-finished]").click();
    if (line.textContent !== progress.text) line.textContent = progress.text;
    setTimeout(followProgress, 200, line);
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
  document.querySelectorAll("[data-progress]").forEach(followProgress);
  const first = document.querySelector(".error") ?? document.querySelector("[autofocus]");
  first?.scrollIntoView({ block: "center" });
  first?.focus({ preventScroll: true });
  document.querySelectorAll("textarea[data-place]").forEach(showPlace);
}

addEventListener("DOMContentLoaded", arrive);
