// Reads what a chart or a graph shows back into tables of text: {note, headings, rows}.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const DASH = "\u2013";
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  // Fewer dates than this are surely not what sysrisk/charts/thinning.py has left of more.
  const MAYBE_THINNED = 500;
  const THINNED = "A line of over 1,000 dates is drawn, and listed here, on fewer. The download has them all.";

  const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
  const isMissing = (value) => value === null || value === undefined || Number.isNaN(value);
  // Undoes Plotly's tags, and the escapes of `style.plain`.
  const plain = (text) =>
    String(text ?? "")
      .replace(/<br>/g, " ")
      .replace(/<\/?(span|b|i|sub|sup)( [^>]*)?>/g, "")
      .replace(/&(lt|gt|amp);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&" })[name])
      .trim();
  // Plotly fills an unset title with a prompt of its own.
  const titleOf = (part, layout) => (Object.values(layout._dfltTitle).includes(part.title?.text) ? "" : plain(part.title?.text));
  const nameOf = (trace) => plain(trace._input.name);

  // The forms of d3-format that the charts use. With none, three figures or all before the point.
  function numbers(format) {
    const [, comma, digits, trim, kind] = /^(,)?\.(\d+)(~)?([fr%])$/.exec(format ?? "") ?? [];
    const options = !kind
      ? { maximumSignificantDigits: 3, maximumFractionDigits: 0, roundingPriority: "morePrecision" }
      : kind === "r"
        ? { maximumSignificantDigits: +digits, minimumSignificantDigits: trim ? 1 : +digits }
        : { maximumFractionDigits: +digits, minimumFractionDigits: trim ? 0 : +digits, style: kind === "%" ? "percent" : "decimal" };
    const writer = new Intl.NumberFormat("en-GB", { ...options, useGrouping: kind ? !!comma : "min2", signDisplay: "negative" });
    const isTiny = (value) => (!kind || kind === "r") && value && Math.abs(value) < 1e-6;
    return (value) => (isMissing(value) ? DASH : (isTiny(value) ? value.toExponential(1) : writer.format(value)).replaceAll("-", "\u2212"));
  }

  function day(value) {
    const [year, month, date] = String(value).split(/\D/);
    return `${+date} ${MONTHS[month - 1]} ${year}`;
  }

  const axisOf = (layout, trace, letter) => layout[`${letter}axis${trace[`${letter}axis`].slice(1)}`];
  const isNamed = (axis) => axis.type === "category" || !!axis.ticktext;

  // How the chart writes the trace's x, y or z.
  function writer(layout, trace, letter) {
    const own = new RegExp(`%\\{${letter}:([^}]+)\\}`).exec(trace.hovertemplate ?? "")?.[1];
    if (letter === "z") return numbers(own);
    const axis = axisOf(layout, trace, letter);
    if (axis.type === "date") return day;
    if (!isNamed(axis)) return numbers(own || axis.hoverformat || axis.tickformat);
    const labelled = layout[`${letter}axis`];
    const labels = new Map(Array.from(labelled.ticktext ?? [], (text, at) => [String(labelled.tickvals[at]), text]));
    return (key) => plain(labels.get(String(key)) ?? key);
  }

  // From the top or the left of the chart, but the latest date first.
  function inOrder(keys, axis) {
    const down = axis.type === "date" || (axis._id[0] === "y" && axis.range[0] < axis.range[1]);
    const place = axis.type === "category" ? (key) => axis._categoriesMap[key] : (key) => axis.d2c(key);
    return keys.map((key) => [place(key), key]).sort(([a], [b]) => (down ? b - a : a - b)).map(([, key]) => key);
  }

  function matrix(layout, trace) {
    const [across, down] = ["x", "y"].map((letter) => axisOf(layout, trace, letter));
    const [column, row, value] = ["x", "y", "z"].map((letter) => writer(layout, trace, letter));
    const suffix = trace.colorbar?.ticksuffix ?? "";
    const places = new Map(Array.from(trace.y, (key, at) => [key, at]));
    const cell = (z, text) => (isMissing(z) ? DASH : (trace.texttemplate && plain(text)) || value(z) + suffix);
    const columns = titleOf(across, layout);
    const unit = trace.colorbar ? titleOf(trace.colorbar, layout) : "";
    return {
      note: [unit, columns !== unit && columns && `Columns: ${columns}`].filter(Boolean).join(". "),
      headings: [titleOf(down, layout) || "Name", ...Array.from(trace.x, column)],
      rows: inOrder([...places.keys()], down).map((key) => {
        const at = places.get(key);
        return [row(key), ...Array.from(trace.z[at], (z, to) => cell(z, trace.text?.[at]?.[to]))];
      }),
    };
  }

  // Dots that each stand for a firm or a date.
  function points(layout, traces) {
    const letters = ["x", "y"].filter((letter) => axisOf(layout, traces[0], letter).visible);
    // With no axes, the places mean nothing, and each hover text is "Name: figure".
    const said = (text) => /^(.*): (.*)$/.exec(plain(text))?.slice(1) ?? [plain(text), DASH];
    if (!letters.length) return { headings: ["Name", "Value"], rows: traces.flatMap((trace) => trace.hovertext.map(said)) };
    const groups = (trace) => (traces.length > 1 ? [nameOf(trace)] : []);
    return {
      headings: ["Name", ...groups(traces[0]).fill("Group"), ...letters.map((letter) => titleOf(axisOf(layout, traces[0], letter), layout))],
      rows: traces.flatMap((trace) => {
        const writers = letters.map((letter) => [trace[letter], writer(layout, trace, letter)]);
        const labels = isList(trace.hovertext) ? trace.hovertext : trace.text;
        return labels.map((label, at) => [plain(label), ...groups(trace), ...writers.map(([values, write]) => write(values[at]))]);
      }),
    };
  }

  function histogram(plot, trace) {
    const write = numbers();
    const bins = plot.calcdata.find(([first]) => first.trace.index === trace.index);
    const half = trace.xbins.size / 2;
    return {
      note: nameOf(trace),
      headings: [titleOf(axisOf(plot._fullLayout, trace, "x"), plot._fullLayout), "Count"],
      rows: bins.map(({ p, s }) => [`${write(+(p - half).toFixed(10))} to ${write(+(p + half).toFixed(10))}`, write(s)]),
    };
  }

  // A column for each line, set of bars, band and interval.
  function columnsOf(layout, traces, key, value) {
    // A chart of intervals writes its figures as a second axis, and they show the decimals meant.
    const written = layout.yaxis2?.overlaying && layout.yaxis2.ticktext?.[0];
    const decimals = written && `,.${/^[^\s.]*\.?(\d*)/.exec(written)[1].length}f`;
    const isEdge = (trace) => trace.mode === "lines" && trace.line.width === 0;
    const columns = traces.flatMap((trace, number) => {
      const write = decimals ? numbers(decimals) : writer(layout, trace, value);
      const [name, values] = [nameOf(trace), trace[value]];
      const column = (heading, cell, rank = number) => ({
        heading,
        rank,
        unit: titleOf(axisOf(layout, trace, value), layout),
        cells: Array.from(trace[key], (place, at) => [place, cell(at)]),
      });
      const span = (ends) => (at) => (ends(at).some(isMissing) ? DASH : [...new Set(ends(at).map(write))].join(" to "));
      if (isEdge(trace)) {
        if (trace.fill !== "tonexty") return [];
        const owner = traces.findIndex((other, at) => at > number && !isEdge(other) && other.legendgroup === trace.legendgroup);
        const band = span((at) => [traces[number - 1][value][at], values[at]]);
        return name || owner < 0 ? column(name || "Band", band, Infinity) : column(`${nameOf(traces[owner])}, band`, band, owner + 0.5);
      }
      if (isList(trace.base)) return column("Range", span((at) => [trace.base[at], trace.base[at] + values[at]]), Infinity);
      // Words beside the bars, and marks that only guide the eye.
      if (trace.mode === "text" || (!name && trace.hoverinfo === "skip" && trace.mode?.includes("lines"))) return [];
      const isWritten = trace.type !== "scatter" && isList(trace.text);
      const own = column(name, (at) => (isWritten ? plain(trace.text[at]) : write(values[at])));
      const { visible, array, arrayminus = array } = trace[`error_${value}`] ?? {};
      const errors = span((at) => [values[at] - (arrayminus[at] ?? NaN), values[at] + (array[at] ?? NaN)]);
      return visible ? [own, column(`${name}, range`, errors)] : own;
    });
    return columns.filter(({ cells }) => cells.some(([, text]) => text !== DASH)).sort((a, b) => a.rank - b.rank || 0);
  }

  // Bars that are split among traces only to be coloured by group.
  function regrouped(columns, traces) {
    const cells = columns.flatMap((column) => column.cells);
    const isSplit = traces.every(({ type }) => type === "bar") && new Set(cells.map(([key]) => key)).size === cells.length;
    if (!isSplit || !columns.length) return columns;
    const groups = columns.flatMap(({ heading, cells }) => cells.map(([key]) => [key, heading]));
    const figures = { ...columns[0], heading: "", cells };
    return columns.length > 1 ? [{ ...figures, heading: "Group", cells: groups }, figures] : [figures];
  }

  function series(layout, traces) {
    const isRanking = traces.some((trace) => trace.orientation === "h") || isNamed(layout.yaxis);
    const [key, value] = isRanking ? ["y", "x"] : ["x", "y"];
    const axis = layout[`${key}axis`];
    const columns = regrouped(columnsOf(layout, traces, key, value), traces);
    const units = new Set(columns.map(({ unit }) => unit));
    const texts = new Map();
    columns.forEach(({ cells }, at) => {
      for (const [place, text] of cells) {
        const row = texts.get(place) ?? texts.set(place, columns.map(() => DASH)).get(place);
        // An upright line has two values at one place.
        row[at] = row[at] === DASH ? text : `${row[at]} to ${text}`;
      }
    });
    const label = writer(layout, traces[0], key);
    // One unit for all is said once, above the table.
    function heading({ heading, unit }) {
      if (units.size === 1 || !unit) return heading || unit || "Value";
      return unit.startsWith(heading) ? unit : `${heading} (${unit})`;
    }
    const unit = units.size === 1 && columns.every((column) => column.heading) && [...units][0];
    return {
      note: [unit, axis.type === "date" && texts.size > MAYBE_THINNED && THINNED].filter(Boolean).join(". "),
      headings: [titleOf(axis, layout) || (axis.type === "date" ? "Date" : "Name"), ...columns.map(heading)],
      rows: inOrder([...texts.keys()], axis).map((place) => [label(place), ...texts.get(place)]),
    };
  }

  sysrisk.chartTitle = (plot) => titleOf(plot._fullLayout, plot._fullLayout);

  sysrisk.chartTables = function (plot) {
    const layout = plot._fullLayout;
    const isCloud = (trace) =>
      trace.mode?.startsWith("markers") && (isList(trace.hovertext) || isList(trace.text)) && layout.xaxis.type !== "date" && !isNamed(layout.yaxis);
    const kindOf = (trace) => (["heatmap", "histogram"].includes(trace.type) ? trace.type : isCloud(trace) ? "points" : "series");
    const readers = {
      heatmap: (traces) => traces.map((trace) => matrix(layout, trace)),
      histogram: (traces) => traces.map((trace) => histogram(plot, trace)),
      points: (traces) => points(layout, traces),
      series: (traces) => series(layout, traces),
    };
    const shown = plot._fullData.filter((trace) => trace.visible === true);
    return [...new Set(shown.map(kindOf))].flatMap((kind) => readers[kind](shown.filter((trace) => kindOf(trace) === kind)));
  };

  // A tip is a name, then lines of "Heading: figure".
  function tips(elements, note, first, names) {
    const facts = elements.map((element) => {
      const lines = element.data("tip").split("\n").slice(1);
      return new Map(lines.map((line) => (line.includes(": ") ? line.split(/: (.*)/, 2) : ["Note", line])));
    });
    const headings = [...new Set(facts.flatMap((known) => [...known.keys()]))];
    const rows = elements.map((element, at) => [...names(element), ...headings.map((heading) => facts[at].get(heading) ?? DASH)]);
    return { note, headings: [...first, ...headings], rows };
  }

  sysrisk.graphTitle = (cy) => ["Network", cy.getElementById("caption").data("label")].filter(Boolean).join(", ");

  sysrisk.graphTables = function (cy) {
    const name = (node) => node.data("tip").split("\n")[0];
    const largestFirst = (elements, size) => elements.toArray().sort((a, b) => b.data(size) - a.data(size));
    return [
      tips(largestFirst(cy.nodes(".firm"), "size"), "Nodes, the largest first", ["Name"], (node) => [name(node)]),
      tips(largestFirst(cy.edges(), "layer"), "The links drawn, the widest first", ["From", "To"], (edge) => [edge.source(), edge.target()].map(name)),
    ];
  };
})(window.sysrisk);
