/* Between the map and the page around its frame. A click lights its regions at once, and the
   server's words follow. */
(() => {
  let view = null;
  let shown = null;
  let unanswered = null;
  let queue = Promise.resolve();

  const send = (type, fields) =>
    parent.postMessage({ isStreamlitMessage: true, type: `streamlit:${type}`, ...fields }, "*");

  const oncePainted = (act) => (document.hidden ? act() : requestAnimationFrame(() => setTimeout(act)));

  const unpack = (stream) => new Response(stream.pipeThrough(new DecompressionStream("gzip"))).json();

  function pick(what, shapes) {
    if (!shown?.selects) return;
    const value = { ...what, click: (unanswered = Math.random()) };
    view.select(shapes);
    // Once that is on the screen: the page's answer to a new value holds up any drawing.
    oncePainted(() => send("setComponentValue", { value, dataType: "json" }));
  }

  /* Children come before their parents. */
  function pickBranch({ points }) {
    const echelon = [points[0].customdata].flat()[0];
    const { parents, echelons } = shown.tree;
    if (!(echelon in parents)) return;
    const branch = new Set([echelon]);
    for (let other = echelon - 1; other >= 0; other--) if (branch.has(parents[other])) branch.add(other);
    pick({ echelon }, [...echelons.keys()].filter((shape) => branch.has(echelons[shape])));
  }

  /* The chart may be made anew at any time, so it is looked for as each click begins. */
  function followChart(key) {
    let chart = null;
    const leave = () => chart?.removeListener?.("plotly_click", pickBranch);
    function follow({ target }) {
      leave();
      chart = target.closest?.(`.st-key-${key} .js-plotly-plot`);
      chart?.on?.("plotly_click", pickBranch);
    }
    const page = parent.document;
    page.addEventListener("pointerdown", follow, true);
    addEventListener("pagehide", () => {
      leave();
      page.removeEventListener("pointerdown", follow, true);
    });
  }

  async function open({ shapes, chart }) {
    // From component/NAME/, so that it holds under any base path or proxy.
    const answer = await fetch(`../..${shapes}`);
    if (!answer.ok) throw new Error(`the server answered ${answer.status}`);
    view = regionMap(await unpack(answer.body), (region) => pick({ region }, [region]));
    if (chart) followChart(chart);
  }

  async function render(args) {
    if (!view) await open(args);
    const isNew = args.digest !== shown?.digest;
    const layer = isNew && (await unpack(new Blob([args.layer]).stream()));
    if (isNew) view.restyle(layer);
    // The server holds back the page's charts until it hears this.
    if (args.mark && args.mark !== shown?.mark) oncePainted(() => fetch(`painted?${args.mark}`).catch(() => {}));
    shown = { ...args, tree: isNew ? layer.tree : shown.tree };
    // The answer to an earlier click must not undo a later one.
    if (isNew || args.answered === unanswered) unanswered = null;
    if (unanswered === null) view.select(args.selected);
    view.zoomTo(args.zoom);
    document.querySelector(".fault")?.remove();
  }

  function fail(error) {
    const note = document.querySelector(".fault") ?? element("p", document.body, { class: "fault", role: "alert" });
    note.textContent = `The map could not be drawn (${error.message}). Reload the page: your work stays.`;
    console.error(error);
  }

  addEventListener("message", ({ source, data }) => {
    if (source !== parent || data.type !== "streamlit:render") return;
    for (const name of ["primary", "background", "text"]) {
      document.documentElement.style.setProperty(`--${name}-color`, data.theme[`${name}Color`]);
    }
    queue = queue.then(() => render(data.args)).catch(fail);
  });
  send("componentReady", { apiVersion: 1 });
  // Any will do: the page's style sheet overrides it.
  send("setFrameHeight", { height: 400 });
})();
