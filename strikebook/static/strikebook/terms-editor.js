// Adds and removes the terms editor's items, and keeps its preview current.
const editor = document.getElementById("terms-editor");
const form = editor.closest("form");
const preview = document.getElementById("terms-preview");
let nextIndex = 1000; // above any index that the server has given out
let timer, pending;

async function refresh() {
  pending?.abort();
  pending = new AbortController();
  const body = new FormData(form);
  if (body.has("preview-rule") && body.get("rule")) body.set("preview-rule", body.get("rule"));
  try {
    const response = await fetch(editor.dataset.preview, { method: "POST", body, signal: pending.signal });
    if (!response.ok || response.redirected) throw new Error(response.statusText);
    const html = await response.text();
    const hadFocus = preview.contains(document.activeElement);
    preview.innerHTML = html;
    if (hadFocus) preview.querySelector(":checked")?.focus();
  } catch (error) {
    if (error.name !== "AbortError") preview.textContent = "The preview could not be loaded. Your changes are still here.";
  }
}

function refreshSoon() {
  clearTimeout(timer);
  timer = setTimeout(refresh, 250);
}

editor.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add]")) {
    const template = target.previousElementSibling;
    template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll(template.dataset.index, nextIndex++));
    template.previousElementSibling.querySelector("input:not([type=hidden]), select").focus();
  } else if (target.matches("[data-remove]")) {
    const item = target.closest(".sb-item");
    item.parentElement.querySelector(":scope > [data-add]").focus();
    item.remove();
  } else {
    return;
  }
  refreshSoon();
});
editor.addEventListener("input", refreshSoon);
// Enter would save the record, when all that was meant is "show me this price".
editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input")) event.preventDefault();
});
django.jQuery(form).on("change", "[name=rule]", refreshSoon); // the rule's autocomplete
refresh();
