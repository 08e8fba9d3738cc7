// A card below the screen's edge waits until those in sight are drawn, or until it is scrolled to.
(function () {
  "use strict";

  const AFTER_MS = 400;
  const waiting = new Set();
  let timer = null;

  // One at a time, so that a click never waits for more than one.
  function schedule(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const [show] = waiting;
      waiting.delete(show);
      show?.();
      if (waiting.size) requestAnimationFrame(() => schedule(0));
    }, delay);
  }

  function Later({ children }) {
    const [shown, setShown] = React.useState(false);
    const place = React.useRef(null);
    React.useLayoutEffect(() => {
      if (shown) return;
      const show = () => setShown(true);
      const folded = place.current.closest("details:not([open])");
      if (!folded && place.current.getBoundingClientRect().top < innerHeight) return show();
      const observer = new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && show());
      observer.observe(place.current);
      waiting.add(show);
      requestAnimationFrame(() => schedule(AFTER_MS));
      return () => {
        observer.disconnect();
        waiting.delete(show);
      };
    }, [shown]);
    return shown ? children : React.createElement("div", { ref: place, className: "later" });
  }

  window.sysriskComponents = { Later };
})();
