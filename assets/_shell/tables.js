// Gives each chart and graph a button that shows its figures as a table, in its place.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  // Rows are added in steps of about this many cells, since a matrix may have a million.
  const CELLS_AT_ONCE = 1500;
  const FIGURE = /^([\u2212+<>]?\d|\u2013$)/;
  const BUTTON_ROOM = 60;
  const followed = new WeakSet();
  // The cards whose chart has changed since their table was made.
  const stale = new WeakSet();

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  // A chart may change with no change of its elements, and a graph is drawn on a canvas.
  function follow(card, drawing, events) {
    if (followed.has(drawing)) return;
    followed.add(drawing);
    stale.add(card);
    drawing.on(events, () => {
      if (!stale.has(card)) requestAnimationFrame(() => update(card));
      stale.add(card);
    });
  }

  function sourceOf(card) {
    const [plot, cy] = [card.querySelector(".js-plotly-plot"), card.querySelector(".graph > div")?._cyreg?.cy];
    if (plot?.on) follow(card, plot, "plotly_afterplot");
    if (cy) follow(card, cy, "add remove data");
    if (plot?._fullData?.length) return { title: sysrisk.chartTitle(plot), read: () => sysrisk.chartTables(plot) };
    if (cy?.nodes(".firm").length) return { title: sysrisk.graphTitle(cy), read: () => sysrisk.graphTables(cy) };
  }

  function table({ note, headings, rows }) {
    const kinds = headings.map((_, at) => (at && rows.every((row) => FIGURE.test(row[at])) ? "figure" : ""));
    const line = (texts, scope) =>
      element("tr", {}, ...texts.map((text, at) =>
        scope === "col" || !at ? element("th", { scope, className: kinds[at] }, text) : element("td", { className: kinds[at] }, text),
      ));
    const body = element("tbody", {});
    const more = element("button", { className: "link" });
    function extend() {
      const next = rows.slice(body.rows.length, body.rows.length + Math.max(10, Math.floor(CELLS_AT_ONCE / headings.length)));
      body.append(...next.map((row) => line(row, "row")));
      more.textContent = `Show more: ${(rows.length - body.rows.length).toLocaleString("en-GB")} left`;
      if (body.rows.length < rows.length) return;
      more.closest(".figures")?.focus({ preventScroll: true });
      more.hidden = true;
    }
    more.addEventListener("click", extend);
    extend();
    const caption = note ? [element("caption", {}, note)] : [];
    return [element("table", {}, ...caption, element("thead", {}, line(headings, "col")), body), more];
  }

  function update(card) {
    const source = sourceOf(card);
    const hasChanged = stale.delete(card);
    let button = card.querySelector(":scope > .as-table");
    if (source && !button) {
      button = element("button", { className: "as-table", ariaPressed: "false" }, "Table");
      card.prepend(button);
      card.role = "figure";
    }
    if (!button) return;
    button.hidden = !source;
    // A long title keeps its corner.
    const title = card.querySelector(".gtitle")?.getBoundingClientRect();
    button.classList.toggle("low", title?.right > card.getBoundingClientRect().right - BUTTON_ROOM);
    if (source && card.ariaLabel !== source.title) card.ariaLabel = source.title;
    const isOpen = source && button.ariaPressed === "true";
    const before = card.querySelector(":scope > .behind");
    if (!isOpen) return before?.remove();
    if (before && !hasChanged) return;
    const figures = before?.querySelector(".figures") ?? element("div", { className: "figures", tabIndex: 0, role: "group" });
    figures.ariaLabel = `${source.title}, as a table`;
    figures.replaceChildren(...source.read().flatMap(table));
    if (before) before.firstChild.textContent = source.title;
    else button.after(element("div", { className: "behind" }, element("h2", {}, source.title), figures));
  }

  document.addEventListener("sysrisk:drawn", () => document.querySelectorAll(".card.chart, .graph-card").forEach(update));

  document.addEventListener("click", ({ target }) => {
    if (!target.matches(".as-table")) return;
    target.ariaPressed = String(target.ariaPressed !== "true");
    update(target.parentElement);
  });
})(window.sysrisk);
