// A link to one exact view opens it without loading the app again.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-exact]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  window.dispatchEvent(new PopStateEvent("popstate"));
});
