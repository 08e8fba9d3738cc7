// When a sign-in has ended, reloading leads to the sign-in page, and from there back to this view.
(function () {
  "use strict";

  const plainFetch = window.fetch;
  window.fetch = async function (...given) {
    const response = await plainFetch(...given);
    if (response.status !== 401) return response;
    location.reload();
    return new Promise(() => {});
  };
})();
