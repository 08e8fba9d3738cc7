// The stress test's arithmetic, as in sysrisk/stress/scenario.py and paths.py. Tests compare them.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const MONTHS = 13;
  // The normal distribution, tabulated by Simpson's rule and read by cubic interpolation.
  const [EDGE, STEPS] = [12, 128];
  const bell = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const density = Float64Array.from({ length: 2 * EDGE * STEPS + 1 }, (_, at) => bell(at / STEPS - EDGE) / STEPS);
  const area = new Float64Array(density.length);
  for (let at = 1; at < area.length; at++) {
    area[at] = area[at - 1] + (density[at - 1] + (4 * bell((at - 0.5) / STEPS - EDGE)) / STEPS + density[at]) / 6;
  }

  function normal(x) {
    if (!(Math.abs(x) < EDGE)) return x > 0 ? 1 : 0;
    const at = Math.floor((x + EDGE) * STEPS);
    const t = (x + EDGE) * STEPS - at;
    const rise = area[at + 1] - area[at];
    const [from, to] = [density[at], density[at + 1]];
    return area[at] + t * (from + t * (3 * rise - 2 * from - to + t * (from + to - 2 * rise)));
  }

  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

  // Gauss-Jordan on a correlation matrix, which needs no pivoting. Null if it is singular.
  function solve(matrix, right) {
    const rows = matrix.map((row, at) => [...row, right[at]]);
    for (const [at, pivot] of rows.entries()) {
      if (pivot[at] < 1e-8) return null;
      for (const row of rows) {
        const ratio = row === pivot ? 0 : row[at] / pivot[at];
        pivot.forEach((value, column) => (row[column] -= ratio * value));
      }
    }
    return rows.map((row, at) => row.at(-1) / row[at]);
  }

  // From the values of the variables that are set: all variables' values, and the move of each
  // factor and last of the market.
  sysrisk.completeScenario = function (model, values, set) {
    const { variables, correlation, loadings } = model;
    const z = set.map((at) => (variables[at].percent ? Math.log1p(values[at] / 100) : values[at]) / variables[at].std);
    const among = (row) => set.map((at) => row[at]);
    const weights = z.every(Number.isFinite) && solve(among(correlation).map(among), z);
    if (!weights) return { values, set, move: null };
    const moves = variables.map(({ std }, at) => std * dot(among(correlation[at]), weights));
    const factors = loadings?.[0].map((_, factor) =>
      dot(among(loadings).map((row) => row[factor]), model.byMainFactor ? z : weights),
    );
    return {
      values: moves.map((move, at) => (set.includes(at) ? values[at] : variables[at].percent ? 100 * Math.expm1(move) : move)),
      set,
      move: factors && [...factors, moves[0]],
    };
  };

  const unpacked = new WeakMap();

  function slopesOf(model) {
    if (!unpacked.has(model)) {
      const text = atob(model.slopes);
      const bytes = new Uint8Array(text.length);
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
      unpacked.set(model, new Float32Array(bytes.buffer));
    }
    return unpacked.get(model);
  }

  function putValue(assets, spread, distance) {
    const discounted = assets * Math.exp(-spread * (distance + spread / 2));
    return Math.max(discounted * normal(-distance) - assets * normal(-distance - spread), 0);
  }

  // Each function gives {middle, lower, upper}. Sample 0 is the estimate, and the rest are refits.
  sysrisk.stressPaths = function (model, move) {
    const slopes = slopesOf(model);
    const [firms, factors] = [model.firms.length, move.length - 1];
    const samples = slopes.length / (firms * MONTHS * factors);
    const fall = Math.max(-move[factors], 0);
    const ratios = model.rise.map((rise) => Math.min(Math.exp(rise * fall), model.mostRise));
    const responses = new Float64Array(samples * firms * MONTHS);
    const distances = new Float64Array(responses.length);
    const losses = new Float64Array(samples * MONTHS);
    for (let sample = 0, cell = 0; sample < samples; sample++) {
      for (let firm = 0; firm < firms; firm++) {
        const spread = model.spread[firm];
        for (let month = 0, shift = 0; month < MONTHS; month++, cell++) {
          for (let factor = 0; factor < factors; factor++) responses[cell] += slopes[cell * factors + factor] * move[factor];
          shift += responses[cell];
          const ratio = ratios[month];
          distances[cell] = model.before[firm] / ratio + (shift + (spread ** 2 * (1 - ratio ** 2)) / 2) / (spread * ratio);
          losses[sample * MONTHS + month] += putValue(model.assets[firm] * Math.exp(shift), spread * ratio, distances[cell]);
        }
      }
    }

    function banded(values, first) {
      const stride = values.length / samples;
      const draws = new Float64Array(samples - 1).map((_, at) => values[first + (at + 1) * stride]).sort();
      const [lower, upper] = model.band.map((percent) => {
        const place = (percent / 100) * (draws.length - 1);
        return draws[Math.floor(place)] + (place % 1) * (draws[Math.ceil(place)] - draws[Math.floor(place)]);
      });
      return { middle: values[first], lower, upper };
    }

    return {
      response: (firm, month) => banded(responses, firm * MONTHS + month),
      distance: (firm, month) => banded(distances, firm * MONTHS + month),
      loss: (month) => banded(losses, month),
      worst(firm) {
        const path = distances.subarray(firm * MONTHS, (firm + 1) * MONTHS);
        const least = Math.min(...path);
        return { firm, least, month: path.indexOf(least) };
      },
    };
  };
})(window.sysrisk);
