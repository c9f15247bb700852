// Folds are open in the markup, so that the page is whole without a script.

export function closeFolds() {
  const folds = [...document.querySelectorAll("details")];
  /** @type {HTMLDetailsElement[]} */
  let openedToPrint = [];
  for (const fold of folds) fold.open = fold.matches(":target");
  addEventListener("beforeprint", () => {
    openedToPrint = [...openedToPrint, ...folds.filter((fold) => !fold.open)];
    for (const fold of folds) fold.open = true;
  });
  addEventListener("afterprint", () => {
    for (const fold of openedToPrint.splice(0)) fold.open = false;
  });
  for (const link of document.querySelectorAll("a")) {
    link.addEventListener("click", () => {
      const target = document.querySelector(link.hash);
      if (target instanceof HTMLDetailsElement) target.open = true;
    });
  }
}
