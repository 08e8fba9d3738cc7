// Asking a server that is busy, or that is not there.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const RETRY_MS = 1000;
  // What a proxy answers while the server behind it restarts.
  const AWAY = [502, 503, 504];
  const pauses = new Map();
  const unanswered = new Set();

  sysrisk.askAfterPause = function (section, pending) {
    if (!pending) return;
    const address = location.href;
    const ask = () => address === location.href && sysrisk.askAgain(section, pending.at);
    clearTimeout(pauses.get(section));
    if (pending.pause) pauses.set(section, setTimeout(ask, 1000 * pending.pause));
    else ask();
  };

  document.addEventListener("click", ({ target }) => {
    const cancel = target.closest(".status .cancel");
    if (cancel) clearTimeout(pauses.get(cancel.id.replace(/-cancel$/, "")));
  });

  function sayIfAway() {
    const shown = document.getElementById("server-away");
    if (!unanswered.size) return shown?.remove();
    if (shown) return;
    const notice = Object.assign(document.createElement("div"), { id: "server-away", role: "alert" });
    notice.textContent = "The server is not answering, so this page may be out of date. It carries on when the server is back.";
    document.body.append(notice);
  }

  // Dash gives a callback up when its request fails, and the page would wait for ever. No callback
  // changes anything on the server, so each can be sent again.
  const fetchOnce = window.fetch.bind(window);
  window.fetch = async function (address, options) {
    if (!String(address).includes("_dash-update-component")) return fetchOnce(address, options);
    const request = Symbol();
    try {
      for (;;) {
        try {
          const response = await fetchOnce(address, options);
          // A connection can also break in the middle of the answer.
          await response.clone().arrayBuffer();
          if (!AWAY.includes(response.status)) return response;
        } catch (error) {
          if (error.name === "AbortError") throw error;
        }
        unanswered.add(request);
        sayIfAway();
        await new Promise((next) => setTimeout(next, RETRY_MS));
      }
    } finally {
      unanswered.delete(request);
      sayIfAway();
    }
  };
})(window.sysrisk);
