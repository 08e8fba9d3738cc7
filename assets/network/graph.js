// What a Cytoscape graph does by itself: fit its card, explain what is pointed at, and take clicks.
window.sysrisk = window.sysrisk || {};

(function (sysrisk) {
  "use strict";

  const HOVER_CLASSES = "hovered from-hovered to-hovered";

  function explainOnHover(cy, container) {
    const tip = container.closest(".graph-card").querySelector(".tip");
    function leave() {
      tip.textContent = container.style.cursor = "";
      cy.edges(".hovered, .from-hovered, .to-hovered").removeClass(HOVER_CLASSES);
    }
    cy.on("mouseover", ".firm, edge", ({ target, renderedPosition: { x, y } }) => {
      leave();
      tip.textContent = target.data("tip");
      tip.style.left = `${x > cy.width() / 2 ? Math.max(x - tip.offsetWidth - 16, 0) : x + 16}px`;
      tip.style.top = `${Math.min(y + 12, cy.height() - tip.offsetHeight)}px`;
      if (target.isEdge()) return target.addClass("hovered");
      if (target.data("firm")) container.style.cursor = "pointer";
      // These links' colours already mean gained and lost.
      if (cy.edges(".gained, .lost").length) return target.connectedEdges().addClass("hovered");
      target.outgoers("edge").addClass("from-hovered");
      target.incomers("edge").addClass("to-hovered");
    });
    cy.on("mouseout", leave).scratch("leave", leave);
    container.addEventListener("mouseleave", leave);
  }

  // The wrapper's own fitting misses elements that arrive while its script is still loading, and
  // fits to labels, which would shift the nodes from date to date. This fits to the fixed corners.
  sysrisk.adoptGraph = async function (name) {
    const container = () => document.getElementById(name);
    while (document.querySelector(".graph-card") && !container()?._cyreg?.cy) {
      await new Promise(requestAnimationFrame);
    }
    const cy = container()?._cyreg?.cy;
    if (!cy) return;
    // A tip would describe the last date's graph.
    if (cy.scratch("fitted")) return cy.scratch("leave")();
    const fit = () => cy.fit(cy.nodes(".corner"), 0);
    cy.scratch("fitted", true).on("resize", fit).on("add position", ".corner", fit);
    cy.on("tap", ".firm", ({ target }) => {
      const firm = target.data("firm");
      if (firm) sysrisk.change({ focus: sysrisk.query().get("focus") === firm ? null : firm });
    });
    // Cytoscape remembers where it stands, and does not notice when the page above it grows.
    const forgetPlace = () => cy.renderer().invalidateContainerClientCoordsCache();
    for (const event of ["pointerenter", "pointerdown"]) container().addEventListener(event, forgetPlace, true);
    explainOnHover(cy, container());
    fit();
  };
})(window.sysrisk);
