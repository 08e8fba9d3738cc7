// Quick drawings on a canvas over a Plotly chart, for while a slider moves. Plotly takes some 60 ms
// to redraw one chart, and four must follow each move. Places, colours and shapes are the chart's.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const AXIS_TITLE = 22;
  const whole = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
  const written = (value) => (Math.abs(value) < 1e7 ? whole : compact).format(value).replace("-", "−");
  // Labels come escaped for Plotly, and a canvas reads no tags.
  const unescaped = (label) => label.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

  // Covers the plotting area and its tick labels, with the origin at the area's top left.
  function cover(plot, left, below) {
    const { _size: size, yaxis } = plot._fullLayout;
    const canvas = plot.querySelector("canvas.sketch") || plot.appendChild(Object.assign(document.createElement("canvas"), { className: "sketch" }));
    const [width, height, top] = [left + size.w + size.r, size.h + 8 + below, 8];
    canvas.style.cssText = `left:${size.l - left}px;top:${size.t - top}px;width:${width}px;height:${height}px`;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(left, top);
    Object.assign(pen, { font: `12px ${yaxis.tickfont.family}`, textBaseline: "middle" });
    return pen;
  }

  function stroke(pen, points, colour, width = 1) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.beginPath();
    for (const point of points) pen.lineTo(...point);
    pen.stroke();
  }

  function write(pen, text, x, y, colour, textAlign) {
    Object.assign(pen, { fillStyle: colour, textAlign }).fillText(text, x, y);
  }

  // The axis as it stands, stretched if the values need it. `share` runs from 0 to 1 along it.
  function stretched(axis, values, mostTicks) {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const spare = 0.04 * (most - least);
    const [low, high] = [least < axis.range[0] ? least - spare : axis.range[0], most > axis.range[1] ? most + spare : axis.range[1]];
    const wanted = (high - low) / mostTicks;
    const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(wanted))).find((each) => each >= wanted);
    const first = Math.ceil(low / step);
    const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step + 0);
    return { ticks, share: (value) => (value - low) / (high - low) };
  }

  sysrisk.sketchLines = function (plot, values) {
    const { xaxis, yaxis, _size: size } = plot._fullLayout;
    const title = plot.querySelector(".ytitle").getBoundingClientRect().right - plot.getBoundingClientRect().left;
    const pen = cover(plot, size.l - Math.max(title, AXIS_TITLE), 7);
    const { ticks, share } = stretched(yaxis, values.flat(), size.h / 26);
    const down = (value) => size.h * (1 - share(value));
    for (const tick of ticks) {
      stroke(pen, [[0, down(tick)], [size.w, down(tick)]], tick ? yaxis.gridcolor : yaxis.zerolinecolor);
      write(pen, written(tick), -5, down(tick), yaxis.tickfont.color, "right");
    }
    const points = plot.data.map(({ x }, at) => x.map((month, place) => [xaxis.l2p(month), down(values[at][place])]));
    const markers = [...plot.querySelectorAll(".scatterlayer .point:first-child")];
    plot.data.forEach(({ fillcolor, marker, line }, at) => {
      if (fillcolor) {
        stroke(pen, [...points[at - 1], ...points[at].toReversed()], "transparent");
        Object.assign(pen, { fillStyle: fillcolor }).fill();
      } else if (marker) {
        stroke(pen, points[at], line.color, line.width);
        const [shape, all] = [new Path2D(markers.shift().getAttribute("d")), new Path2D()];
        for (const [e, f] of points[at]) all.addPath(shape, { e, f });
        Object.assign(pen, { fillStyle: line.color }).fill(all);
      }
    });
  };

  sysrisk.sketchRanking = function (plot, rows) {
    const { xaxis, yaxis, _size: size } = plot._fullLayout;
    const pen = cover(plot, size.l, 20);
    const { ticks, share } = stretched(xaxis, rows.flatMap((row) => [row.before, row.lower, row.upper]), size.w / 42);
    const [across, muted] = [(value) => size.w * share(value), xaxis.tickfont.color];
    for (const tick of ticks) {
      stroke(pen, [[across(tick), 0], [across(tick), size.h]], tick ? xaxis.gridcolor : xaxis.zerolinecolor);
      write(pen, written(tick), across(tick), size.h + 13, muted, "center");
    }
    pen.font = `${yaxis.tickfont.size}px ${yaxis.tickfont.family}`;
    rows.forEach(({ label, before, middle, lower, upper, colour }, at) => {
      const y = yaxis.l2p(at);
      const ring = (value) => new Path2D(`M${across(value) + 4},${y}a4,4 0 1 1 0,-0.01z`);
      write(pen, unescaped(label), -5, y, yaxis.tickfont.color, "right");
      stroke(pen, [[0, y], [size.w, y]], yaxis.gridcolor);
      stroke(pen, [[across(lower), y], [across(upper), y]], muted, 1.5);
      pen.stroke(ring(before));
      Object.assign(pen, { fillStyle: colour }).fill(ring(middle));
    });
  };
})(window.sysrisk);
