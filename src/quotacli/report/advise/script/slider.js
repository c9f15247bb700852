// A slider that scrolling never moves.

// How far a finger must go before it shows which way it is going, in pixels.
const SLACK = 8;

/**
 * @param {HTMLInputElement} slider
 * @param {() => void} onMove
 * @param {() => void} onRest After a drag, or a press of a key.
 */
export function listenToSlider(slider, onMove, onRest) {
  /** @type {{x: number, y: number, value: string, way: "across" | "along" | null} | null} */
  let finger = null;
  // The thumb may jump to the finger before the touch itself is announced.
  slider.addEventListener("pointerdown", ({ pointerType, clientX: x, clientY: y }) => {
    // A box would else be left only after the thumb has jumped, and two edits be undone as one.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    finger = pointerType === "mouse" ? null : { x, y, value: slider.value, way: null };
  });
  slider.addEventListener("pointermove", ({ clientX, clientY }) => {
    if (!finger || finger.way) return;
    const [x, y] = [Math.abs(clientX - finger.x), Math.abs(clientY - finger.y)];
    if (Math.max(x, y) > SLACK) finger.way = x > 2 * y ? "along" : "across";
  });
  slider.addEventListener("input", () => {
    if (finger && finger.way !== "along") slider.value = finger.value;
    else onMove();
  });
  slider.addEventListener("change", onRest);
  // Left with the focus, it would take the wheel and the keys that scroll.
  for (const end of ["mouseup", "touchend", "touchcancel", "wheel"]) {
    slider.addEventListener(
      end,
      () => {
        finger = null;
        slider.blur();
        onRest();
      },
      { passive: true },
    );
  }
}
