// Labels are measured as they are drawn, so the fonts must be there first.
Promise.all([...document.fonts].map((font) => font.load())).then(() => {
  const figures = JSON.parse(document.getElementById("figures").textContent);
  for (const place of document.querySelectorAll("[data-figure]")) {
    const { data, layout } = figures[place.dataset.figure][place.dataset.number];
    place.textContent = "";
    Plotly.newPlot(place, data, layout, { displayModeBar: false });
  }
});
