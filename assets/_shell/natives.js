// Dash's polyfill replaces these with versions in JavaScript, which slow every chart. This file
// runs before it, and puts them back after it.
(function () {
  "use strict";

  const { Number, parseFloat, parseInt } = window;
  const { trim } = String.prototype;
  const { toString } = Function.prototype;
  document.addEventListener("DOMContentLoaded", () => {
    Object.assign(window, { Number, parseFloat, parseInt });
    Object.assign(Number, { parseFloat, parseInt });
    Object.assign(Number.prototype, { constructor: Number });
    Object.assign(String.prototype, { trim });
    Object.assign(Function.prototype, { toString });
  });
})();
