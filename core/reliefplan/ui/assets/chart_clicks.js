// Reports the point nearest to a click or a tap on a Plotly chart.
// Plotly's own selection acts on the last hover, which it updates only every 50 ms. So it drops a
// click made on the move, and the first tap on a touch screen.
export default function ({ data, setTriggerValue }) {
  const MOST_PIXELS_AWAY = 24, MOST_PIXELS_DRAGGED = 12;
  let pressed = null;

  function press(event) {
    const chart = event.button === 0 && event.target.closest?.(`.st-key-${data.chart} .js-plotly-plot`);
    pressed = chart ? { chart, x: event.clientX, y: event.clientY } : null;
  }

  function release(event) {
    const start = pressed;
    pressed = null;
    if (!start || Math.hypot(event.clientX - start.x, event.clientY - start.y) > MOST_PIXELS_DRAGGED) return;
    let nearest = null, least = MOST_PIXELS_AWAY;
    for (const point of start.chart.querySelectorAll(".scatterlayer .point")) {
      const box = point.getBoundingClientRect(), value = point.__data__.data;
      const away = Math.hypot(box.x + box.width / 2 - start.x, box.y + box.height / 2 - start.y);
      if (value !== undefined && away < least) [nearest, least] = [value, away];
    }
    if (nearest !== null) setTriggerValue("point", nearest);
  }

  document.addEventListener("pointerdown", press, true);
  document.addEventListener("pointerup", release, true);
  return () => {
    document.removeEventListener("pointerdown", press, true);
    document.removeEventListener("pointerup", release, true);
  };
}
