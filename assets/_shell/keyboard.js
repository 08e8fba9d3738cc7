// What the keyboard needs on every page, beyond what the controls do themselves.
(function () {
  "use strict";

  const MAY_SCROLL = ".scrolls, .panel";
  // What had the focus last, for when it is drawn away.
  let focused = null;

  document.addEventListener("focusin", ({ target }) => (focused = target));
  document.addEventListener("pointerdown", () => (focused = null), true);

  // A new page or tab is built afresh, which would send the next Tab back to the very start.
  function keepFocus() {
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    const heir = focused.matches("button[data-view]") ? ".views .chosen" : "#page";
    document.querySelector(heir)?.focus({ preventScroll: true });
  }

  // Mantine's wrapper for Dash gives a menu's state to a box round its button, where none hears it.
  function handToButton(box) {
    if (!box.matches("div:not([role]):has(> button)")) return;
    for (const name of ["aria-haspopup", "aria-expanded"]) {
      if (box.hasAttribute(name)) box.firstElementChild.setAttribute(name, box.getAttribute(name));
      box.removeAttribute(name);
    }
  }
  new MutationObserver((records) => records.forEach(({ target }) => handToButton(target))).observe(document.body, {
    subtree: true,
    attributeFilter: ["aria-expanded"],
  });

  document.addEventListener("sysrisk:drawn", () => {
    keepFocus();
    document.querySelectorAll("div[aria-haspopup]").forEach(handToButton);
    for (const menu of document.querySelectorAll("select[title]:not([aria-label])")) menu.ariaLabel = menu.title;
    for (const box of document.querySelectorAll(MAY_SCROLL)) if (!box.hasAttribute("tabindex")) box.tabIndex = 0;
    for (const grid of document.querySelectorAll(".card:has(> h2[id]) [role$=grid]:not([aria-labelledby])")) {
      grid.setAttribute("aria-labelledby", grid.closest(".card:has(> h2[id])").querySelector("h2[id]").id);
    }
  });
})();
