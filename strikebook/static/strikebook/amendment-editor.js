// Keeps the blackline current beside the text being typed.
import { live } from "./live.js";

const blackline = document.getElementById("live-blackline");
const form = blackline.closest("form");
form.elements.text.addEventListener("input", live(blackline, blackline.dataset.url, () => new FormData(form)));
