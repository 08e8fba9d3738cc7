// A firm's name leads to its Bank page.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const SELECTION = ["data", "segments", "firms", "start", "end"];

  function addressOf(firm) {
    const kept = [...sysrisk.query()].filter(([name]) => SELECTION.includes(name));
    const query = String(new URLSearchParams([...kept, ["focus", firm]])).replace(/%2C/g, ",");
    return `${document.getElementById("shell").dataset.prefix}bank?${query}`;
  }

  sysrisk.firmAddress = addressOf;

  function open(firm) {
    if (addressOf(firm) === location.pathname + location.search) return;
    history.pushState(history.state, "", addressOf(firm));
    window.dispatchEvent(new PopStateEvent("popstate", { state: history.state }));
  }

  // The selection may have changed since a link was drawn, and it may be copied or opened in a new tab.
  function refresh({ target }) {
    const link = target.closest?.("a[data-firm]");
    link?.setAttribute("href", addressOf(link.dataset.firm));
  }
  document.addEventListener("pointerover", refresh);
  document.addEventListener("focusin", refresh);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("[data-firm]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open(link.dataset.firm);
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches(".ag-cell")) target.querySelector("a[data-firm]")?.click();
  });
})(window.sysrisk);
