// The date player. It moves the as-of date a month at a time, as fast as the graph is drawn.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const FRAME_MS = 170;
  const AT_REST_MS = 500;
  let playing = null;
  let resting = null;
  let drawn = null;

  const button = () => document.querySelector(".play");

  // Months count from the year 0. The last one is the default, which the address leaves out.
  sysrisk.monthShown = function (last) {
    const date = /^(\d{4})-(\d\d)/.exec(sysrisk.query().get("end"));
    return Math.min(date ? 12 * date[1] + (date[2] - 1) : Infinity, Number(last));
  };

  sysrisk.monthEnd = function (month, last) {
    const day = new Date(Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0));
    return month === Number(last) ? null : day.toISOString().slice(0, 10);
  };

  sysrisk.drawn = (end) => void (drawn = end);

  function stop() {
    clearTimeout(playing);
    playing = null;
    button()?.setAttribute("aria-pressed", "false");
  }

  sysrisk.pause = function () {
    stop();
    sysrisk.setMoving(false);
  };

  sysrisk.dragging = function () {
    stop();
    clearTimeout(resting);
    sysrisk.setMoving(true);
    resting = setTimeout(sysrisk.pause, AT_REST_MS);
  };

  function show(month) {
    sysrisk.change({ end: sysrisk.monthEnd(month, button().dataset.last) }, "play");
    playing = setTimeout(advance, FRAME_MS);
  }

  function advance() {
    if (!button() || document.querySelector("#network:is(.failed, .stopped)")) return sysrisk.pause();
    const { last } = button().dataset;
    if (drawn !== (sysrisk.query().get("end") || "")) playing = setTimeout(advance, 10);
    else if (sysrisk.monthShown(last) >= Number(last)) sysrisk.pause();
    else show(sysrisk.monthShown(last) + 1);
  }

  function play() {
    const { first, last } = button().dataset;
    const now = sysrisk.monthShown(last);
    clearTimeout(resting);
    sysrisk.setMoving(true);
    button().setAttribute("aria-pressed", "true");
    show(now >= Number(last) || now < Number(first) ? Number(first) : now + 1);
  }

  document.addEventListener("click", ({ target }) => {
    if (target.closest(".play")) playing ? sysrisk.pause() : play();
    else if (playing && target.closest("a[data-page], button[data-view]")) sysrisk.pause();
  });
  window.addEventListener("popstate", () => playing && sysrisk.pause());
})(window.sysrisk);
