// Refills the stress test's four charts, which sysrisk/charts/stress.py has laid out.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  let turn = 0;

  // Each trace keeps its first point, which is the month before the shock.
  function lines(plot, valueAt) {
    const known = new Map();
    const y = plot.data.map(({ meta: [key, part], y }) => {
      if (!known.has(key)) known.set(key, y.slice(1).map((_, month) => valueAt(key, month)));
      return [y[0], ...known.get(key).map((value) => value[part])];
    });
    return { sketch: () => sysrisk.sketchLines(plot, y), draw: () => Plotly.restyle(plot, { y }) };
  }

  function ranking(plot, model, paths) {
    const nearest = model.firms.map((_, firm) => paths.worst(firm)).sort((a, b) => a.least - b.least);
    const rows = nearest.slice(0, model.ranked).map(({ firm, month }) => ({
      ...paths.distance(firm, month),
      before: model.before[firm],
      label: model.labels[firm],
      colour: model.colours[firm],
    }));
    const traces = {
      x: [rows.map((row) => row.before), rows.map((row) => row.middle)],
      "marker.color": [undefined, rows.map((row) => row.colour)],
      "error_x.array": [undefined, rows.map((row) => row.upper - row.middle)],
      "error_x.arrayminus": [undefined, rows.map((row) => row.middle - row.lower)],
    };
    return {
      sketch: () => sysrisk.sketchRanking(plot, rows),
      draw: () => Plotly.update(plot, traces, { "yaxis.ticktext": rows.map((row) => row.label) }),
    };
  }

  // While a slider is `moving`, the charts are only sketched. Then Plotly takes them in turn.
  sysrisk.drawStress = async function (model, move, moving) {
    const [mine, paths] = [++turn, sysrisk.stressPaths(model, move)];
    const place = (firm) => model.firms.indexOf(firm);
    const inPercent = ({ middle, lower, upper }) => ({ middle: 100 * middle, lower: 100 * lower, upper: 100 * upper });
    const charts = {
      responses: (plot) => lines(plot, (firm, month) => inPercent(paths.response(place(firm), month))),
      paths: (plot) => lines(plot, (firm, month) => paths.distance(place(firm), month)),
      loss: (plot) => lines(plot, (_, month) => paths.loss(month)),
      ranking: (plot) => ranking(plot, model, paths),
    };
    for (const [name, fill] of Object.entries(charts)) {
      const plot = document.querySelector(`#stress-${name} .js-plotly-plot`);
      // A chart of another model is about to be replaced by one that the server has filled.
      const isOurs = plot?.layout?.meta === model.key;
      if (isOurs) fill(plot)[moving ? "sketch" : "draw"]();
      if (moving) continue;
      plot?.querySelector("canvas.sketch")?.remove();
      await new Promise((next) => setTimeout(next));
      if (mine !== turn) return;
    }
    if (!moving) delete document.getElementById("stress")?.dataset.ahead;
  };
})(window.sysrisk);
