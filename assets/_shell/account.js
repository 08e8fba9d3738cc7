// What the page does when a sign-in ends.
(function () {
  "use strict";

  // The tab remembers settings and pinned views, which are not for whoever signs in next.
  const { account } = document.documentElement.dataset;
  if (sessionStorage.getItem("sysrisk-account") !== account) sessionStorage.clear();
  sessionStorage.setItem("sysrisk-account", account);
  document.addEventListener("submit", ({ target }) => target.closest("#account") && sessionStorage.clear());

  // Reloading leads to the sign-in page, and from there back to this view.
  const plainFetch = window.fetch;
  window.fetch = async function (...given) {
    const response = await plainFetch(...given);
    if (response.status !== 401) return response;
    location.reload();
    return new Promise(() => {});
  };
})();
