// Tells other scripts, by the event "sysrisk:drawn", that the page has changed. They add to what
// React, the grids and Plotly have drawn, so that no page has to ask for it.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  // By text node: its text, and the element that stands in for it.
  const standIns = new Map();
  let waiting = false;

  // Whoever drew a text node may yet change or remove it. So it stays where it is, emptied, and
  // the stand-in goes as soon as the node is touched.
  sysrisk.standIn = function (node, element) {
    standIns.set(node, { text: node.data, element });
    node.data = "";
    node.after(element);
  };

  function withdraw(node, restore) {
    const { text, element } = standIns.get(node);
    standIns.delete(node);
    element.remove();
    if (restore) node.data = text;
  }

  sysrisk.withdrawStandIns = () => [...standIns.keys()].forEach((node) => withdraw(node, true));

  function announce() {
    waiting = false;
    for (const node of standIns.keys()) if (!node.isConnected) withdraw(node, true);
    document.dispatchEvent(new Event("sysrisk:drawn"));
    observer.takeRecords();
  }

  const observer = new MutationObserver((records) => {
    for (const { target } of records) if (standIns.has(target)) withdraw(target, false);
    for (const { removedNodes } of records) {
      for (const node of removedNodes) if (standIns.has(node)) withdraw(node, true);
    }
    if (waiting || records.every(({ target }) => target.closest?.(".hoverlayer, .tip, #meaning"))) return;
    waiting = true;
    requestAnimationFrame(announce);
  });
  observer.observe(document.body, { subtree: true, childList: true, characterData: true, attributeFilter: ["data-words"] });
})(window.sysrisk);
