// The small behaviours of single pages, and the functions that their components name.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  sysrisk.askAgain = function (section, pending) {
    if (document.getElementById(section)) dash_clientside.set_props(`${section}-again`, { data: pending });
  };

  // A click on a history sets a date. Its last date is the default as-of date, and no earlier one.
  sysrisk.pickDate = function (name, chart, click) {
    if (!click) return;
    const { x, curveNumber } = click.points[0];
    const isLast = document.querySelector(`#${chart} .js-plotly-plot`).data[curveNumber].x.at(-1) === x;
    sysrisk.pause();
    sysrisk.change({ [name]: isLast ? null : x });
    // Or a second click on the same date would be no change.
    dash_clientside.set_props(chart, { clickData: null });
  };

  sysrisk.closePopups = () => document.body.dispatchEvent(new MouseEvent("mousedown", { bubbles: true }));

  function closeSettings(event) {
    // A menu of the panel is drawn outside it.
    if (event.type !== "keydown" && event.target.closest(".more, [data-portal]")) return;
    if (event.type === "keydown" && (event.key !== "Escape" || event.target.dataset.expanded)) return;
    const panel = document.querySelector(".more[open]");
    if (event.type === "keydown" && panel?.contains(event.target)) panel.querySelector("summary").focus();
    panel?.removeAttribute("open");
  }
  document.addEventListener("mousedown", closeSettings);
  document.addEventListener("focusin", closeSettings);
  document.addEventListener("keydown", closeSettings, true);

  // So that typing searches afresh, rather than adding to the name that is shown.
  document.addEventListener("click", (event) => {
    if (event.target.matches(":is([data-field=focus], [data-field=reverse]) input")) event.target.select();
  });

  const actions = {
    "button[data-unset]"({ dataset }) {
      sysrisk.change({ [dataset.unset]: null });
      sysrisk.closePopups();
    },
    "button.reset": () => sysrisk.resetPage(),
    "button.unfocus": () => sysrisk.change({ focus: null }),
    "button[data-pick]": ({ dataset }) =>
      sysrisk.change({ firms: null, [dataset.pick]: dataset.to === "all" ? null : "" }),
    "button[data-image]"({ dataset: { graph, image } }) {
      const options = { bg: "white", ...(image === "png" && { scale: 3 }) };
      dash_clientside.set_props(graph, { generateImage: { type: image, action: "download", filename: "sysrisk-network", options } });
    },
  };

  document.addEventListener("click", (event) => {
    for (const [selector, act] of Object.entries(actions)) {
      const button = event.target.closest(selector);
      if (button) act(button);
    }
  });

  window.dashMantineFunctions = {
    monthLabel: (month) =>
      new Date(Math.floor(month / 12), month % 12).toLocaleDateString("en-GB", { month: "short", year: "numeric" }),
  };

  window.dashAgGridComponentFunctions = {
    ...window.dashAgGridComponentFunctions,
    Sparkline: ({ value, data }) =>
      React.createElement(
        "svg",
        { className: "sparkline", viewBox: "0 0 120 22", "aria-hidden": true },
        React.createElement("polyline", { points: value, stroke: data.colour }),
      ),
  };
})(window.sysrisk);
