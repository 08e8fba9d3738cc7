// Presenting a meeting. Its views and the place in them are kept in the history's entry, so reload,
// Back and Forward all show a view under its own caption.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  // The room that a page has beside the sidebar on the smallest screen. It is magnified to fill this one.
  const STAGE = { width: 1096, height: 600 };
  const USES_ARROWS = `input:not([type=checkbox], [type=button]), select, textarea, [contenteditable], .ag-root-wrapper,
    [role=slider], [role=combobox], [role=listbox], [role=menu], [role=tablist], [role=radiogroup], [role=application], [data-portal]`;
  const POPUPS = "dialog[open], .more[open], [data-portal] :is([role=dialog], [role=listbox], [role=menu]), .ag-cell-inline-editing";
  const root = document.documentElement;
  const shown = () => history.state?.meeting;
  let bar = null;
  let drawn = null;
  let unloading = false;

  function magnify() {
    const scale = shown() ? Math.max(1, Math.min(innerWidth / STAGE.width, innerHeight / STAGE.height)) : 1;
    root.style.setProperty("--magnified", scale);
  }

  function valuesOf({ data, views, at }) {
    const values = new URLSearchParams(views[at].query);
    if (data) values.set("data", data);
    return values;
  }

  function isAsPinned(meeting) {
    const sorted = (values) => (values.sort(), String(values));
    return sysrisk.page() === meeting.views[meeting.at].page && sorted(sysrisk.query()) === sorted(valuesOf(meeting));
  }

  function show(meeting) {
    if (!meeting.views[meeting.at]) return;
    sysrisk.pause();
    sysrisk.visit(meeting.views[meeting.at].page, valuesOf(meeting), { meeting });
    document.getElementById("page").focus();
    // Asked at each step, since a reload ends it. Where it is refused, the window will do.
    if (!document.fullscreenElement) root.requestFullscreen?.().catch(() => {});
  }

  const step = (by) => show({ ...shown(), at: shown().at + by });

  function toggleSettings() {
    history.replaceState({ meeting: { ...shown(), settings: !shown().settings } }, "");
    draw();
  }

  function leave() {
    sysrisk.pause();
    sysrisk.visit("meeting", new URLSearchParams(shown().from));
    document.getElementById("page").focus();
  }

  function buildBar() {
    const { element } = sysrisk.meeting;
    const button = (text, ariaLabel, onclick) => element("button", { className: "button", ariaLabel, onclick }, text);
    const parts = {
      caption: element("p", { className: "caption", role: "status" }),
      restore: element("button", { className: "restore", onclick: () => step(0) }, "View changed", element("u", {}, "Restore")),
      settings: button("Settings", null, toggleSettings),
      previous: button("←", "Previous view", () => step(-1)),
      place: element("span", { className: "place" }),
      next: button("→", "Next view", () => step(1)),
      leave: button("Leave", null, leave),
    };
    const whole = element("section", { id: "presenter", ariaLabel: "Meeting" }, ...Object.values(parts));
    document.getElementById("page").before(whole);
    return { ...parts, whole };
  }

  function draw() {
    const meeting = shown();
    root.classList.toggle("presenting", Boolean(meeting));
    root.classList.toggle("settings-folded", Boolean(meeting && !meeting.settings));
    magnify();
    drawn = meeting;
    if (!meeting) {
      bar?.whole.remove();
      bar = null;
      if (document.fullscreenElement) document.exitFullscreen();
      return;
    }
    const { views, at } = meeting;
    bar ??= buildBar();
    if (bar.caption.textContent !== views[at].caption) bar.caption.textContent = views[at].caption;
    bar.place.textContent = `${at + 1} of ${views.length}`;
    bar.previous.disabled = at === 0;
    bar.next.disabled = at === views.length - 1;
    bar.settings.ariaPressed = Boolean(meeting.settings);
    bar.restore.hidden = isAsPinned(meeting);
  }

  sysrisk.present = (data, views, at) => show({ data, views, at, from: location.search });

  const isPlain = (event) => shown() && !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
  const popupIsOpen = () => [...document.querySelectorAll(POPUPS)].some((popup) => popup.checkVisibility());

  // Before the controls: Escape must find a menu still open, and a clicker must work from a slider.
  function onKeyFirst(event) {
    const by = { PageDown: 1, PageUp: -1 }[event.key];
    if (!isPlain(event) || !(by || event.key === "Escape") || popupIsOpen()) return;
    event.preventDefault();
    event.stopPropagation();
    if (by) step(by);
    else leave();
  }

  function onKeyLast(event) {
    const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!by || !isPlain(event) || event.defaultPrevented || event.target.closest(USES_ARROWS)) return;
    event.preventDefault();
    step(by);
  }

  // A browser takes Escape to end full screen, and tells only of that. Some let a page have the key.
  function onFullscreenChange() {
    if (document.fullscreenElement) return void navigator.keyboard?.lock(["Escape"]).catch(() => {});
    navigator.keyboard?.unlock();
    if (shown() && !unloading) leave();
  }

  document.addEventListener("sysrisk:address", draw);
  document.addEventListener("fullscreenchange", onFullscreenChange);
  window.addEventListener("beforeunload", () => void (unloading = true));
  // A firm's link makes its own entry in the history, and must not end the meeting.
  window.addEventListener("popstate", ({ isTrusted }) => !isTrusted && drawn && history.replaceState({ meeting: drawn }, ""), true);
  window.addEventListener("resize", magnify);
  window.addEventListener("keydown", onKeyFirst, true);
  window.addEventListener("keydown", onKeyLast);
})(window.sysrisk);
