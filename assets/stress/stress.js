// The stress test's sliders. They redraw the charts at once, and tell the address after a pause.
// They are plain inputs, since a move through Dash would take longer than drawing it does.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const SHOWN = innerHeight < 900 ? 6 : 10;
  const MOST_SHOWN = 12;
  const PAUSE_MS = { input: 700, change: 250 };
  let model = null;
  let scenario = null;
  let rows = [];
  let touched = new Set();
  // While the sliders are ahead of the address, the timer that will bring it up to date.
  let unsent = null;
  let frame = null;

  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const rounded = (value, digits) => Number(value.toPrecision(digits));

  function row(at) {
    const { name, hint, percent, min, max, step } = model.variables[at];
    const slider = make("input", { type: "range", min, max, step, ariaLabel: `Shock to ${name}` });
    const box = make("input", { className: "move", inputMode: "decimal", ariaLabel: `Move of ${name}` });
    const release = make("button", { className: "release", title: `Let ${name} follow the others` }, "×");
    const head = [make("span", { className: "name", title: hint }, name), box, make("small", {}, percent ? "%" : ""), release];
    const element = make("div", { className: "shock" }, make("div", { className: "shock-head" }, ...head), slider);
    element.dataset.variable = name;
    for (const kind of Object.keys(PAUSE_MS)) slider.addEventListener(kind, () => set(at, Number(slider.value), kind));
    release.addEventListener("click", () => set(at, null, "change"));
    box.addEventListener("change", () => {
      const text = box.value.replace("−", "-").trim();
      const value = text ? Number(percent ? text.replace(/%$/, "") : text) : null;
      const problem = Number.isNaN(value) ? "Write a number, such as -2.5" : percent && value <= -100 ? "A price cannot fall to zero" : "";
      box.setCustomValidity(problem);
      if (box.reportValidity()) set(at, value, "change");
    });
    return { at, element, slider, box };
  }

  function build(panel) {
    const search = make("input", { type: "search", className: "search", ariaLabel: "Find a variable" });
    search.placeholder = `Find among all ${model.variables.length} variables`;
    search.hidden = model.variables.length <= SHOWN;
    search.addEventListener("input", arrange);
    search.addEventListener("focus", arrange);
    rows = model.order.map(row);
    touched = new Set();
    panel.replaceChildren(search, make("div", { className: "sliders" }, ...rows.map(({ element }) => element)));
  }

  // The first few show, with those that are set. A search shows its matches, or all while empty.
  function arrange() {
    const search = document.querySelector("#stress-sliders .search");
    const wanted = search.value.trim().toLowerCase();
    const searching = wanted || search === document.activeElement;
    rows.forEach(({ at, element }, place) => {
      const isSet = scenario.set.length <= MOST_SHOWN && scenario.set.includes(at);
      const usual = place < SHOWN || isSet || touched.has(at);
      element.hidden = searching ? !model.variables[at].name.toLowerCase().includes(wanted) : !usual;
    });
  }

  function draw(moving) {
    cancelAnimationFrame(frame);
    frame = null;
    for (const { at, element, slider, box } of rows) {
      const [value, isSet] = [scenario.values[at], scenario.set.includes(at)];
      element.classList.toggle("set", isSet);
      slider.value = value;
      if (box.validity.valid || box !== document.activeElement) {
        box.setCustomValidity("");
        box.value = isSet ? rounded(value, 4) : "";
      }
      box.placeholder = `${value > 0 ? "+" : ""}${rounded(value, 2)}`.replace("-", "−");
    }
    if (scenario.move && model.slopes) sysrisk.drawStress(model, scenario.move, moving);
    else if (!moving) delete document.getElementById("stress").dataset.ahead;
  }

  function set(at, value, kind) {
    // A replay or a reverse stress sets every variable. Of very many, only the first few stay set.
    const first = model.order.slice(0, SHOWN);
    const kept = scenario.set.length > MOST_SHOWN && !touched.size ? scenario.set.filter((each) => first.includes(each)) : scenario.set;
    const now = [...new Set([...kept, at])].filter((each) => each !== at || value !== null);
    const values = scenario.values.with(at, value ?? 0).map((each) => rounded(each, 8));
    scenario = sysrisk.completeScenario(model, values, now);
    touched.add(at);
    document.getElementById("stress").dataset.ahead = "words";
    frame ??= requestAnimationFrame(() => draw(true));
    clearTimeout(unsent);
    unsent = setTimeout(send, PAUSE_MS[kind]);
  }

  function send() {
    clearTimeout(unsent);
    unsent = null;
    if (!rows[0].element.isConnected) return;
    const shocks = scenario.set.map((at) => {
      const { name, percent } = model.variables[at];
      return `${name}=${scenario.values[at]}${percent ? "%" : ""}`;
    });
    const before = location.search;
    sysrisk.change({ scenario: "own", reverse: null, shocks: sysrisk.lists.join(shocks) || null }, "shocks");
    if (location.search === before) draw(false);
  }

  sysrisk.showScenario = function (fitted, given) {
    const panel = document.getElementById("stress-sliders");
    if (!fitted || !given || !panel) return null;
    const isNew = fitted.key !== model?.key || !panel.firstChild;
    if (unsent && !isNew) return null;
    const searching = panel.contains(document.activeElement);
    if (given.set.length > MOST_SHOWN && !searching) touched.clear();
    [model, scenario] = [fitted, given];
    if (isNew) build(panel);
    if (isNew || !searching) arrange();
    document.getElementById("stress").dataset.ahead ??= "charts";
    draw(false);
    return null;
  };

  async function post(action, body) {
    const address = `${document.getElementById("shell").dataset.prefix}_scenarios/${action}`;
    const headers = { "X-Sysrisk": "1", "Content-Type": "application/json" };
    try {
      return (await (await fetch(address, { method: "POST", headers, body: JSON.stringify(body) })).json()).error;
    } catch {
      return "The server did not answer.";
    }
  }

  sysrisk.saveScenario = async function (typed) {
    const name = (typed || "").trim();
    if (!name) return "Give it a name first.";
    if (unsent) send();
    const error = await post("save", { name, query: location.search });
    if (!error) sysrisk.change({ scenario: name, shocks: null, reverse: null });
    return error || `Saved as “${name}”.`;
  };

  async function forget(name) {
    if (!confirm(`Delete the scenario “${name}”?`)) return;
    const error = await post("delete", { name });
    if (error) return alert(error);
    const others = sysrisk.lists.split(sysrisk.query().get("scenarios")).filter((each) => each !== name);
    const wasShown = sysrisk.query().get("scenario") === name;
    sysrisk.change({ scenarios: sysrisk.lists.join(others) || null, ...(wasShown && { scenario: null }) });
    sysrisk.askAgain("beside", Date.now());
  }

  // A move not yet in the address goes there before any click that may lead away.
  document.addEventListener("mousedown", ({ target }) => unsent && !target.closest("#stress-sliders") && send(), true);

  document.addEventListener("click", ({ target }) => {
    const { forget: name, round } = target.closest("button")?.dataset || {};
    if (name) forget(name);
    if (round !== undefined) sysrisk.change({ round: round || null });
    if (scenario && document.querySelector("#stress-sliders .search") && !target.closest("#stress-sliders")) arrange();
  });
})(window.sysrisk);
