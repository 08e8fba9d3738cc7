// The address is the only state. This file reads it, changes it, and tells Dash when it changed.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  // These hold on every page. The rest of a query belongs to its page.
  const SELECTION = ["data", "segments", "firms", "start", "end"];
  // Changes from one slider this close together are one step for the Back button.
  const GESTURE_MS = 1500;
  let shownPage = null;
  let shownTab = null;
  let shownData = null;
  let shownChoice = null;
  // Counts the changes of data set. Each one builds the page and the sidebar afresh.
  let load = 0;
  // While the date is dragged or played, pages are told so, and may draw less to keep up.
  let moving = false;
  let gesture = { name: null, at: 0 };

  const shell = () => document.getElementById("shell").dataset;
  const query = () => new URLSearchParams(location.search);
  const page = () => location.pathname.slice(shell().prefix.length).replace(/\/$/, "") || shell().home;
  const ownSettings = () => [...query().keys()].filter((name) => ![...SELECTION, "view"].includes(name));
  const view = () => ({ page: page(), query: location.search + (moving ? "&moving=1" : "") });

  // The part of the address that decides which firms are chosen.
  const chosen = () => {
    const values = [...query()].filter(([name]) => SELECTION.includes(name) && name !== "end");
    return { query: String(new URLSearchParams(values)), load };
  };

  function written(values) {
    const text = values.toString().replace(/%2C/g, ",").replace(/%3D/g, "=");
    return text ? `?${text}` : "";
  }

  // Each page's own settings are remembered, so that leaving it and coming back loses nothing.
  const memoryKey = (target) => `sysrisk:${target}:${query().get("data") || ""}`;

  function addressOf({ page: target, tab }) {
    const values = new URLSearchParams(sessionStorage.getItem(memoryKey(target)) || "");
    for (const name of SELECTION) {
      values.delete(name);
      if (query().has(name)) values.set(name, query().get(name));
    }
    if (tab) values.set("view", tab);
    return shell().prefix + target + written(values);
  }

  function updateLinks() {
    sessionStorage.setItem(memoryKey(page()), location.search);
    document.body.classList.toggle("has-settings", ownSettings().length > 0);
    document.title = "sysrisk";
    for (const link of document.querySelectorAll("a[data-page]")) {
      link.href = addressOf(link.dataset);
      if (link.dataset.page === page() && !link.dataset.tab && link.closest("nav")) {
        link.setAttribute("aria-current", "page");
        document.title = `${link.textContent} · sysrisk`;
      } else {
        link.removeAttribute("aria-current");
      }
    }
    document.dispatchEvent(new Event("sysrisk:address"));
  }

  function announce() {
    const otherData = query().get("data") !== shownData;
    updateLinks();
    dash_clientside.set_props("view", { data: view() });
    if (otherData) {
      // A new, empty calendar in the old one's place would pass for a date that was cleared.
      dash_clientside.set_props("selection-dates", { children: null });
      dash_clientside.set_props("load", { data: ++load });
    }
    if (JSON.stringify(chosen()) !== shownChoice) {
      shownChoice = JSON.stringify(chosen());
      dash_clientside.set_props("chosen", { data: chosen() });
    }
    if (otherData || page() !== shownPage || query().get("view") !== shownTab) {
      [shownPage, shownTab, shownData] = [page(), query().get("view"), query().get("data")];
      dash_clientside.set_props("route", { data: { page: shownPage, tab: shownTab, load } });
      for (const scrolled of [window, document.getElementById("page")]) scrolled.scrollTo(0, 0);
    }
  }

  function go(address, gestureName) {
    if (address === location.pathname + location.search) return;
    const continued = gestureName && gestureName === gesture.name && Date.now() - gesture.at < GESTURE_MS;
    gesture = { name: gestureName, at: Date.now() };
    // The state is the meeting, if one is being presented.
    history[continued ? "replaceState" : "pushState"](history.state, "", address);
    announce();
  }

  sysrisk.query = query;
  sysrisk.page = page;

  // Sets each named value, or removes it where it is null.
  sysrisk.change = function (changes, gestureName) {
    const values = query();
    const before = values.toString();
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) values.delete(name);
      else values.set(name, value);
    }
    if (values.toString() !== before) go(location.pathname + written(values), gestureName);
  };

  sysrisk.setMoving = function (now) {
    const stopped = moving && !now;
    moving = now;
    if (stopped) announce();
  };

  // Opens a page on a data set, which may be new or changed, with nothing selected.
  sysrisk.open = function (target, values) {
    if (shownPage === "data" && target !== "data") sessionStorage.removeItem(memoryKey("data"));
    shownData = undefined;
    sysrisk.visit(target, new URLSearchParams(Object.entries(values).filter(([, value]) => value)));
  };

  // Opens a page with just these values.
  sysrisk.visit = function (target, values, state = null) {
    gesture = { name: null, at: 0 };
    history.pushState(state, "", shell().prefix + encodeURIComponent(target) + written(values));
    announce();
  };

  sysrisk.resetPage = function () {
    sysrisk.change(Object.fromEntries(ownSettings().map((name) => [name, null])));
  };

  sysrisk.start = async function () {
    while (!document.getElementById("shell")) await new Promise((next) => setTimeout(next, 10));
    [shownPage, shownTab, shownData] = [page(), query().get("view"), query().get("data")];
    updateLinks();
    return [{ page: shownPage, load }, load, view(), chosen()];
  };

  window.addEventListener("popstate", announce);

  document.addEventListener("change", ({ target }) => {
    if (target.matches("select.source")) sysrisk.open(page(), { data: target.value });
  });

  document.addEventListener("click", (event) => {
    // Following it would add a step to the history, and a fragment to every link that is copied.
    if (event.target.matches("a.skip")) {
      event.preventDefault();
      document.getElementById("page").focus();
    }
    const tab = event.target.closest("button[data-view]");
    if (tab) sysrisk.change({ view: tab.dataset.view || null });
    const link = event.target.closest("a[data-page]");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      go(addressOf(link.dataset));
    }
  });
})(window.sysrisk);
