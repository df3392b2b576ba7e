"use strict";
const pauseMs = 2000;
const patienceMs = 8000;
const longestHoldMs = 30000;
const lost = document.getElementById("lost");
const received = new Map();
let misses = 0;
let lastUse = 0;

// A part that the reader is typing in or copying from is left alone, but not for so long that it could pass for current.
function isInUse(part) {
  const selection = getSelection();
  const typing = document.activeElement.matches("input") && part.contains(document.activeElement);
  const copying = !selection.isCollapsed && part.contains(selection.anchorNode);
  return (typing || copying) && Date.now() - lastUse < longestHoldMs;
}

function swapIn(html) {
  const update = document.createElement("template");
  update.innerHTML = html;
  if (!update.content.getElementById("state")) {
    throw new Error("Something other than the station answered.");
  }
  for (const part of [...update.content.children]) {
    const shown = document.getElementById(part.id);
    if (received.get(part.id) !== part.outerHTML && !isInUse(shown)) {
      received.set(part.id, part.outerHTML);
      const focused = shown.contains(document.activeElement) ? focusable(shown).indexOf(document.activeElement) : -1;
      shown.replaceWith(part);
      focusable(part)[focused]?.focus({ preventScroll: true });
    }
  }
}

function focusable(part) {
  return [...part.querySelectorAll("a, button")];
}

function showContact() {
  const time = document.querySelector("#state time");
  lost.querySelector("span").textContent = time.textContent;
  lost.hidden = misses < 2;
  document.body.classList.toggle("lost", !lost.hidden);
  if (!lost.hidden) {
    received.delete("state");
    Object.assign(document.querySelector("#state .pill"), { className: "pill fault", textContent: "No contact" });
  }
}

async function refresh() {
  try {
    const response = await fetch(location.href, {
      headers: { "Page-Edition": document.getElementById("edition").value },
      signal: AbortSignal.timeout(patienceMs),
    });
    swapIn(await response.text());
    misses = 0;
  } catch {
    misses++;
  }
  showContact();
}

// A tab that nobody sees asks for nothing.
async function keepFresh() {
  for (;;) {
    await new Promise(resolve => setTimeout(resolve, pauseMs));
    if (document.hidden) {
      await new Promise(resolve => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
    await refresh();
  }
}

const download = document.querySelector("#download form").elements;
function offerWindows() {
  download.window.disabled = !["averaged", "sampled"].includes(download.stream.value);
}

for (const use of ["pointerdown", "keydown"]) {
  document.addEventListener(use, () => { lastUse = Date.now(); });
}
download.stream.addEventListener("change", offerWindows);
offerWindows();
keepFresh();
