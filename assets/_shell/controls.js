// Keeps controls and the address equal. A control's id names its setting and its codec, which
// reads the control's value from the address and writes the changes that a new value means.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const DRAG_PAUSE_MS = 120;
  // By control: its value and the address's at the last exchange, and any write that is waiting.
  let memory = new Map();

  // Lists are written as one line of CSV, as on the command line.
  const join = (items) =>
    items.map((item) => (/[",]/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(",");
  const split = (text) =>
    [...(text || "").matchAll(/\s*"((?:[^"]|"")*)"|([^,]+)/g)]
      .map((match) => (match[1] === undefined ? match[2] : match[1].replaceAll('""', '"')).trim())
      .filter(Boolean);
  sysrisk.lists = { join, split };
  const given = (name) => sysrisk.query().get(name);
  const isDate = (text) => new Date(text).toJSON()?.slice(0, 10) === text;
  const listedOr = (name, all) => (given(name) === null ? all : split(given(name)));
  const unlessAll = (chosen, all) => {
    const kept = all.filter((item) => chosen.includes(item));
    return kept.length === all.length ? null : join(kept);
  };

  const allSegments = (context) => [...new Set(context.firms.map(([, segment]) => segment))];
  const firmsInSegments = (context, segments = listedOr("segments", allSegments(context))) =>
    context.firms.filter(([, segment]) => segments.includes(segment)).map(([firm]) => firm);

  const codecs = {
    text: {
      read: (id) => given(id.setting) || id.default,
      write: (id, value) => ({
        [id.setting]: value && value !== id.default ? value : null,
        ...(id.setting === "scenario" && { shocks: null, reverse: null }),
        ...(id.setting === "reverse" && { shocks: null, scenario: value === id.default ? null : "own" }),
      }),
    },
    date: {
      read: (id) => (isDate(given(id.setting)) ? given(id.setting) : id.default || null),
      write(id, value) {
        sysrisk.closePopups();
        return { [id.setting]: value && value !== id.default ? value : null };
      },
    },
    list: {
      read: (id) => split(given(id.setting)),
      write(id, value) {
        // "none" and a name exclude each other, and the later choice wins.
        const chosen = value.at(-1) === "none" ? ["none"] : value.filter((item) => item !== "none");
        return { [id.setting]: chosen.length ? join(chosen) : null };
      },
    },
    segments: {
      read: (id, context) => listedOr("segments", allSegments(context)),
      write(id, value, context) {
        // A new segment comes with all its firms, and a firm that was unticked stays so.
        const before = firmsInSegments(context);
        const ticked = listedOr("firms", before);
        const after = firmsInSegments(context, value);
        const kept = after.filter((firm) => ticked.includes(firm) || !before.includes(firm));
        return { segments: unlessAll(value, allSegments(context)), firms: unlessAll(kept, after) };
      },
    },
    firms: {
      read: (id, context) => listedOr("firms", firmsInSegments(context)),
      write: (id, value, context) => ({ firms: unlessAll(value, firmsInSegments(context)) }),
    },
    month: {
      dragged: true,
      read: (id) => sysrisk.monthShown(id.default),
      write(id, value) {
        sysrisk.dragging();
        return { end: sysrisk.monthEnd(value, id.default) };
      },
    },
  };

  const same = (a, b) => JSON.stringify(a ?? "") === JSON.stringify(b ?? "");

  function write(id, value, context, remembered) {
    const codec = codecs[id.shape];
    clearTimeout(remembered.timer);
    if (same(value, codec.read(id, context))) return;
    // Even with no pause, the timer lets this exchange finish before the address starts the next.
    remembered.timer = setTimeout(
      () => {
        sysrisk.change(codec.write(id, value, context), codec.dragged && JSON.stringify(id));
        // The slider may have moved on by then, and must not be pulled back.
        if (codec.dragged) remembered.wanted = codec.read(id, context);
      },
      codec.dragged ? DRAG_PAUSE_MS : 0,
    );
  }

  // Whichever side changed since the last exchange wins. For a new control that is the address.
  sysrisk.exchange = function (values, contexts) {
    const context = Object.assign({}, ...contexts);
    const earlier = memory;
    memory = new Map();
    const updates = dash_clientside.callback_context.inputs_list[0].flatMap(({ id }, at) => {
      const key = JSON.stringify(id);
      const known = earlier.has(key);
      const remembered = earlier.get(key) || {};
      const wanted = codecs[id.shape].read(id, context);
      let value = values[at];
      if (known && !same(value, remembered.value)) write(id, value, context, remembered);
      else if (!known || !same(wanted, remembered.wanted)) value = wanted;
      memory.set(key, Object.assign(remembered, { value, wanted }));
      return same(value, values[at]) ? [] : [[id, value]];
    });
    for (const [key, { timer }] of earlier) if (!memory.has(key)) clearTimeout(timer);
    for (const [id, value] of updates) dash_clientside.set_props(id, { value });
    return dash_clientside.no_update;
  };

  sysrisk.firmsOutsideSegments = function (context) {
    const inside = firmsInSegments(context);
    return context.firms.map(([firm]) => !inside.includes(firm));
  };
})(window.sysrisk);
