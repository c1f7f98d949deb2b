// The controls, the flowchart's lights and the list of steps.

const $ = (selector) => document.querySelector(selector);
const run = JSON.parse($("#data").textContent);
const last = run.frames.length - 1;
let index = 0, timer = null;

function table(rows, style = "") {
  const made = element("table", { class: style }, rows);
  return element("div", { class: "scroll" }, [made]);
}

const cells = (tag, texts) => texts.map((text) => element(tag, {}, [text]));

const values = (pairs, style) =>
  pairs.map(([name, value]) => element("span", { class: style }, [element("b", {}, [name]), ` = ${value}`]));

// A line breaks between two equations, rather than within one.
const formula = (text) =>
  element("p", { class: "formula" }, text.split(/(?<=[,.]) (?=\S+ = )/).flatMap((part) => [element("span", {}, [part]), " "]));

function trialTable(trials) {
  const rows = trials.map((trial, i) =>
    element("tr", { class: trial.accepted ? "accepted" : "" }, cells("td", [String(i + 1), ...trial.cells])));
  return table([element("tr", {}, cells("th", ["", "ρ", "F − F₁", ""])), ...rows], "trials");
}

function card(label, title, parts, attributes = {}) {
  const body = element("div", {}, [element("h3", {}, [title]), ...parts.filter(Boolean)]);
  return element("div", { class: "step", ...attributes }, [element("b", {}, [label]), body]);
}

function stepCard(step, frame) {
  const outcome = element("span", { class: step.aside ? "outcome aside" : "outcome" }, [step.outcome]);
  const made = card(step.label, step.title, [
    step.formula && formula(step.formula),
    ...values(step.vectors, "vector"),
    ...values(step.scalars, "scalar"),
    step.outcome && outcome,
    step.searches && frame.trials.length && trialTable(frame.trials),
  ], { "data-step": step.number });
  made.onmouseenter = () => point(step.number);
  return made;
}

function tellSteps(frame) {
  const matrix = table(frame.h.map((row) => element("tr", {}, cells("td", row))));
  const parts = [
    frame.note && element("p", { class: "note" }, [frame.note]),
    frame.from.length && card("", "From", values(frame.from, "vector")),
    ...frame.steps.map((step) => stepCard(step, frame)),
    card("", frame.k ? "To" : "At", values(frame.to, "vector")),
    frame === run.frames[last] && card(run.stops ? "2" : "", "The end", [formula(run.ending)], { "data-step": 0 }),
    frame.h.length && card("H", "The matrix that gave this direction", [matrix], { id: "matrix" }),
  ];
  $("#steps").replaceChildren(...parts.filter(Boolean));
}

// Mark one step, both in the flowchart and in the list.
function point(number) {
  for (const node of document.querySelectorAll("[data-step]")) {
    node.classList.toggle("pointed", node.dataset.step === String(number));
  }
}

function lightFlowchart(frame) {
  const numbers = frame.steps.map((step) => step.number);
  const edges = numbers.slice(1).map((number, i) => `${numbers[i]}-${number}`);
  if (frame.k && numbers.length) edges.push(frame.k === 1 ? "1-2" : "22-2");
  if (index === last && run.stops) {
    numbers.push(0);
    edges.push("2-0");
  }
  for (const box of document.querySelectorAll(".box")) {
    box.classList.toggle("lit", numbers.includes(Number(box.dataset.step)));
  }
  for (const arrow of document.querySelectorAll(".arrow")) {
    const isLit = arrow.classList.toggle("lit", edges.includes(arrow.dataset.edge));
    if (isLit) arrow.parentNode.append(arrow); // Over any unlit arrow that shares its way.
  }
  $("#detours").hidden = !$(".detour.lit");
}

function drawPlots() {
  const frame = run.frames[index];
  // A caption's height decides its plot's, so a second pass fits the plots to the new captions.
  for (let pass = 0; pass < 2; pass++) {
    drawSearch($("#search"), run, frame);
    drawConvergence($("#convergence"), run, frame, showNearest);
    if (run.windows) {
      drawPlane($("#path"), run, frame, false);
      drawPlane($("#close"), run, frame, true);
    }
  }
}

function show(wanted) {
  const wasAtStart = index === 0;
  index = Math.max(0, Math.min(last, wanted));
  // The start has little else to say, so it explains the symbols.
  if (wasAtStart || index === 0) $("details").open = index === 0;
  const frame = run.frames[index];
  $("#slider").value = index;
  $("#slider").setAttribute("aria-valuetext", `iteration ${frame.k}`);
  $("#position").textContent = `k = ${frame.k} of ${run.frames[last].k}`;
  $("#back").disabled = index === 0;
  $("#next").disabled = index === last;
  $("#summary").textContent = frame.summary;
  $("#facts").replaceChildren(...frame.facts.map(([name, value]) =>
    element("span", {}, [element("i", {}, [name]), ` ${value}`])));
  point(null);
  tellSteps(frame);
  lightFlowchart(frame);
  drawPlots();
  if (index === last) pause();
}

function showNearest(k) {
  const distances = run.frames.map((frame) => Math.abs(frame.k - k));
  choose(distances.indexOf(Math.min(...distances)));
}

// The address names the chosen iteration, so that it can be shared.
function choose(wanted) {
  pause();
  show(wanted);
  try {
    history.replaceState(null, "", `#${run.frames[index].k}`);
  } catch {
    // A sandboxed frame may forbid that, and so may a browser that is asked too often.
  }
}

function pause() {
  clearInterval(timer);
  timer = null;
  $("#play").textContent = "Play";
}

function play() {
  show(index === last ? 0 : index + 1);
  if (index === last) return;
  timer = setInterval(() => show(index + 1), 600);
  $("#play").textContent = "Pause";
}

function followAddress() {
  if (/^#\d+$/.test(location.hash)) showNearest(Number(location.hash.slice(1)));
  else show(0);
}

$("#slider").max = last;
$("#slider").oninput = (event) => choose(Number(event.target.value));
$("#back").onclick = () => choose(index - 1);
$("#next").onclick = () => choose(index + 1);
$("#play").onclick = () => (timer ? choose(index) : play());
$("#path").hidden = $("#close").hidden = !run.windows;
$("#luksan").hidden = run.search === "davidon";
$("#davidon").hidden = run.search !== "davidon";
$("#steps").onmouseleave = () => point(null);
for (const box of document.querySelectorAll(".box")) {
  box.onclick = () => {
    point(box.dataset.step);
    $(".step.pointed")?.scrollIntoView({ block: "nearest" });
  };
}
document.onkeydown = (event) => {
  const wanted = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: last }[event.key];
  if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(wanted);
};
window.onresize = drawPlots;
window.onhashchange = followAddress;
followAddress();
