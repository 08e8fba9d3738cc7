// Finds the glossary's terms and the firms' names in a page, and marks them. The lists come from
// sysrisk/web/vocabulary.py; glossary.js and firms.js act on the marks.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const WITH_TERMS = "h1, h2, h3, th, dt, .finding, .tile .label, .ag-header-cell-text, .gtitle";
  const FIRM_CELLS = ".ag-cell:is([col-id=firm], [col-id=name], [col-id=source], [col-id=target], [col-id=lender])";
  const WITH_NAMES = `h2, h3, th, td, li, .finding, .key, ${FIRM_CELLS}`;
  const LEFT_ALONE = "a, button, label, summary, select, .stand-in, .guide, .notes, .preview";
  // The Data page's firms may be those of a draft, which has no Bank page.
  const NO_NAMES = "#data, .ag-header";
  // Inside a sentence, these are more likely a word or a number than a firm.
  const DOUBTFUL = /^(A|I|[\P{L}]*)$/u;

  let words = { source: null };
  let seen = new WeakMap();

  const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  const longestFirst = (texts) => [...texts].sort((a, b) => b.length - a.length);
  const anyOf = (patterns, ending = "") =>
    new RegExp(`(?<![\\p{L}\\p{N}_])(${patterns.join("|") || "(?!)"})${ending}(?![\\p{L}\\p{N}_])`, "gu");
  // Only the first letter may change its case: a VAR is no VaR.
  const eitherCase = (term) => `[${term[0].toUpperCase()}${term[0].toLowerCase()}]${escaped(term.slice(1))}`;

  function read(source) {
    const given = JSON.parse(source);
    const terms = new Map(Object.entries(given.terms).map(([term, meaning]) => [term.toLowerCase(), { term, meaning }]));
    const names = new Map(Object.entries(given.names));
    const safe = [...names.keys()].filter((name) => !DOUBTFUL.test(name) && !Object.hasOwn(given.terms, name));
    return {
      source,
      terms,
      names,
      firms: new Set(names.values()),
      anyTerm: anyOf(longestFirst(Object.keys(given.terms)).map(eitherCase), "(?:e?s)?"),
      anyName: anyOf(longestFirst(safe).map(escaped)),
    };
  }

  sysrisk.lookUp = (term) => words.terms?.get(term.toLowerCase());

  function found(text, host) {
    const hasNames = host.closest(WITH_NAMES) && !host.closest(NO_NAMES);
    const isCell = host.closest(`tbody, ${FIRM_CELLS}`);
    if (hasNames && isCell && words.names.get(text) && (host.closest(".ag-cell, tr > :first-child") || !DOUBTFUL.test(text))) {
      return [{ at: 0, text, firm: words.names.get(text) }];
    }
    const all = (pattern, meaning) => [...text.matchAll(pattern)].map((m) => ({ at: m.index, text: m[0], ...meaning(m[1]) }));
    // A name hides a term inside it even where it is no link.
    const matches = [
      ...all(words.anyName, (name) => ({ firm: hasNames && !host.closest(".ag-cell") && words.names.get(name) })),
      ...all(words.anyTerm, (term) => ({ term: host.closest(WITH_TERMS) && sysrisk.lookUp(term).term })),
    ].sort((a, b) => a.at - b.at || b.text.length - a.text.length);
    const explained = new Set();
    let end = 0;
    return matches.filter(({ at, text, firm, term }) => {
      if (at < end) return false;
      end = at + text.length;
      return firm || (term && !explained.has(term) && explained.add(term));
    });
  }

  function mark(node) {
    const [text, host] = [node.data, node.parentElement];
    if (seen.get(node) === text || !text) return;
    const matches = host.closest(LEFT_ALONE) ? [] : found(text, host);
    if (!matches.length) return seen.set(node, text);
    const make = (tag) => document.createElementNS(host.namespaceURI, host instanceof SVGElement ? "tspan" : tag);
    const whole = make("span");
    whole.classList.add("stand-in");
    let end = 0;
    for (const { at, text: written, firm, term } of matches) {
      const part = make(firm ? "a" : "span");
      part.textContent = written;
      Object.assign(part.dataset, firm ? { firm } : { term });
      if (firm) part.href = sysrisk.firmAddress(firm);
      // A grid is one stop for the Tab key, and its cells take the focus themselves.
      if (!host.closest(".ag-root")) part.tabIndex = 0;
      else if (firm) part.tabIndex = -1;
      whole.append(text.slice(end, at), part);
      end = at + written.length;
    }
    whole.append(text.slice(end));
    sysrisk.standIn(node, whole);
  }

  // An axis of firms is keyed by code, which is surer than its labels.
  function markLabels(plot) {
    for (const label of plot.querySelectorAll(".xtick text, .ytick text, .textpoint text")) {
      const tick = label.parentElement.classList[0];
      const axis = plot._fullLayout?.[`${tick[0]}axis`];
      const key = axis?.type === "category" && axis._categories[label.__data__?.x];
      const isNamed = tick === "textpoint" || axis?.ticktext;
      const firm = key && words.firms.has(key) ? key : isNamed && words.names.get(label.textContent);
      if (!firm) delete label.dataset.firm;
      else if (label.dataset.firm !== firm) label.dataset.firm = firm;
    }
  }

  document.addEventListener("sysrisk:drawn", () => {
    const [page, source] = [document.getElementById("page"), document.getElementById("vocabulary")?.dataset.words];
    if (!page || !source) return;
    if (source !== words.source) {
      sysrisk.withdrawStandIns();
      [words, seen] = [read(source), new WeakMap()];
    }
    const nodes = new Set();
    for (const host of page.querySelectorAll(`${WITH_TERMS}, ${WITH_NAMES}`)) {
      const walker = document.createTreeWalker(host, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) nodes.add(walker.currentNode);
    }
    nodes.forEach(mark);
    for (const plot of page.querySelectorAll(".js-plotly-plot")) if (!plot.closest(NO_NAMES)) markLabels(plot);
  });
})(window.sysrisk);
