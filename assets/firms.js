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

  sysrisk.openFirm = function (firm) {
    if (addressOf(firm) === location.pathname + location.search) return;
    history.pushState(null, "", addressOf(firm));
    window.dispatchEvent(new PopStateEvent("popstate"));
  };

  // The selection may have changed since a link was drawn, and it may be copied or opened in a new tab.
  function refresh({ target }) {
    const link = target.closest?.("a[data-firm]");
    link?.setAttribute("href", addressOf(link.dataset.firm));
  }
  document.addEventListener("pointerover", refresh);
  document.addEventListener("focusin", refresh);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-firm]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    sysrisk.openFirm(link.dataset.firm);
  });
})(window.sysrisk);
