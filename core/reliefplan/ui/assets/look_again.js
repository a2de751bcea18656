// Runs the fragment that holds it once more, after a moment in which the planner has done nothing.
// Streamlit would send their click along with this request, and then run only the fragment.
const ACTIONS = ["pointerdown", "pointerup", "keydown", "keyup", "input", "message"];

export default function ({ data, setTriggerValue }) {
  let timer, frame;
  function stop() {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
  }
  function wait() {
    stop();
    // A frame comes only after input that is already waiting has been handled.
    timer = setTimeout(() => (frame = requestAnimationFrame(ask)), data.milliseconds);
  }
  function ask() {
    end();
    setTriggerValue("due", data.turn);
  }
  function end() {
    stop();
    ACTIONS.forEach((action) => window.removeEventListener(action, wait, true));
  }
  ACTIONS.forEach((action) => window.addEventListener(action, wait, true));
  wait();
  return end;
}
