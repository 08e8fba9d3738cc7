// Explains the term that is pointed at or has the focus.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const GAP = 6;
  // Long enough for the pointer to cross from a term to its explanation.
  const LINGER_MS = 150;
  const box = Object.assign(document.createElement("div"), { id: "meaning", role: "tooltip", hidden: true });
  let owner = null;
  let timer = null;

  function hide() {
    clearTimeout(timer);
    owner?.removeAttribute("aria-describedby");
    [owner, box.hidden] = [null, true];
  }

  function place() {
    const { left, top, bottom } = owner.getBoundingClientRect();
    const fitsBelow = bottom + GAP + box.offsetHeight < innerHeight;
    box.style.left = `${Math.max(GAP, Math.min(left, document.documentElement.clientWidth - box.offsetWidth - GAP))}px`;
    box.style.top = `${fitsBelow ? bottom + GAP : top - GAP - box.offsetHeight}px`;
  }

  function show(element, marks) {
    hide();
    const lines = marks.map(({ dataset }) => {
      const { term, meaning } = sysrisk.lookUp(dataset.term);
      const line = document.createElement("p");
      line.append(Object.assign(document.createElement("b"), { textContent: term }), " ", meaning);
      return line;
    });
    box.replaceChildren(...lines);
    document.getElementById("page").after(box);
    [owner, box.hidden] = [element, false];
    owner.setAttribute("aria-describedby", box.id);
    place();
  }

  document.addEventListener("pointerover", ({ target }) => {
    const mark = target.closest("[data-term]");
    clearTimeout(timer);
    if (mark) show(mark, [mark]);
    else if (owner && !box.contains(target) && !owner.matches(":focus-visible")) timer = setTimeout(hide, LINGER_MS);
  });

  document.addEventListener("focusin", ({ target }) => {
    if (target.matches("[data-term]")) return show(target, [target]);
    const marks = target.matches(".ag-header-cell:focus-visible") ? [...target.querySelectorAll("[data-term]")] : [];
    if (marks.length) show(target, marks);
  });
  document.addEventListener("focusout", ({ target }) => target === owner && hide());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("scroll", () => owner && place(), true);
  document.addEventListener("sysrisk:drawn", () => owner && !owner.isConnected && hide());
})(window.sysrisk);
