// The page's plots. Each draws one frame into a figure, at the figure's size in pixels.
"use strict";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = { left: 50, right: 8, top: 6, bottom: 20 };

// Text always goes in as a text node, so nothing from a trace can become markup.
function element(tag, attributes = {}, children = [], namespace = null) {
  const made = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const shape = (tag, attributes, children = []) => element(tag, attributes, children, SVG);

function short(value, digits = 3) {
  const size = Math.abs(value), rounded = Number(value.toPrecision(digits));
  const text = size && (size < 1e-3 || size >= 1e5) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replaceAll("-", "−");
}

// Round values between two ends, at steps of 1, 2 or 5 times a power of ten.
function ticks(low, high, count, least = 0) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(least, power * [1, 2, 5, 10].find((factor) => factor * power >= rough));
  const first = Math.ceil(low / step), values = [];
  for (let i = 0; i <= count && (first + i) * step <= high; i++) values.push((first + i) * step);
  return values;
}

// Axes over a range of data. Marks are clipped to the frame.
class Plot {
  constructor(figure, [x0, x1], [y0, y1], { square = false } = {}) {
    this.svg = figure.querySelector("svg");
    const outer = this.svg.getBoundingClientRect();
    this.width = Math.max(outer.width - MARGIN.left - MARGIN.right, 20);
    this.height = Math.max(outer.height - MARGIN.top - MARGIN.bottom, 20);
    this.left = MARGIN.left;
    if (square) {
      const side = Math.min(this.width, this.height);
      this.left += (this.width - side) / 2;
      this.width = this.height = side;
    }
    Object.assign(this, { x0, x1, y0, y1 });
    const size = { width: this.width, height: this.height };
    this.axes = shape("g", { transform: `translate(${this.left} ${MARGIN.top})` });
    this.marks = shape("svg", size);
    this.axes.append(this.marks, shape("rect", { class: "frame", ...size }));
    this.svg.replaceChildren(this.axes);
  }

  pixel([x, y]) {
    const within = (value) => Math.max(-1e6, Math.min(1e6, value));
    return [
      within(((x - this.x0) / (this.x1 - this.x0)) * this.width),
      within(((this.y1 - y) / (this.y1 - this.y0)) * this.height),
    ];
  }

  grid(xs, ys, { xText = short, yText = short, lines = true } = {}) {
    const { width, height } = this;
    for (const value of xs) {
      const x = this.pixel([value, this.y0])[0];
      if (lines) this.marks.append(shape("path", { class: "grid", d: `M${x} 0V${height}` }));
      const anchor = x > width - 18 ? "end" : "middle";
      this.axes.append(shape("text", { x, y: height + 14, "text-anchor": anchor }, [xText(value)]));
    }
    for (const value of ys) {
      const y = this.pixel([this.x0, value])[1];
      if (lines) this.marks.append(shape("path", { class: "grid", d: `M0 ${y}H${width}` }));
      this.axes.append(shape("text", { x: -4, y: y + 3.5, "text-anchor": "end" }, [yText(value)]));
    }
  }

  // A point with a missing coordinate breaks the line.
  line(points, style) {
    let d = "", pen = "M";
    for (const point of points) {
      const known = point.every(Number.isFinite) && this.pixel(point).every(Number.isFinite);
      if (known) d += pen + this.pixel(point).map((value) => value.toFixed(1)).join(" ");
      pen = known ? "L" : "M";
    }
    this.marks.append(shape("path", { class: style, d }));
  }

  ellipse(centre, [first, second], style) {
    const points = Array.from({ length: 181 }, (_, i) => {
      const [cos, sin] = [Math.cos((i * Math.PI) / 90), Math.sin((i * Math.PI) / 90)];
      return centre.map((middle, axis) => middle + cos * first[axis] + sin * second[axis]);
    });
    this.line(points, style);
  }

  dot(point, colour, radius = 4) {
    const [cx, cy] = this.pixel(point);
    if (!(point.every(Number.isFinite) && Number.isFinite(cx + cy))) return;
    this.marks.append(shape("circle", { class: `dot ${colour}`, cx, cy, r: radius }));
  }

  label(point, text, colour, [dx, dy] = [7, -6]) {
    const [x, y] = this.pixel(point);
    if (!(x > -1 && x < this.width + 1 && y > -1 && y < this.height + 1)) return;
    const flip = dx > 0 && x + dx + 6.5 * text.length > this.width;
    const place = { x: x + (flip ? -dx : dx), y: Math.min(Math.max(y + dy, 11), this.height - 3) };
    const anchor = flip || dx < 0 ? "end" : "start";
    this.marks.append(shape("text", { class: `label ${colour}`, ...place, "text-anchor": anchor }, [text]));
  }

  // A trial beyond the frame waits at its edge, with an arrow that points the way.
  trial([x, y], number, accepted) {
    const colour = accepted ? "green" : "red";
    const [right, top] = [this.x1 - 0.03 * (this.x1 - this.x0), this.y1 - 0.04 * (this.y1 - this.y0)];
    const [beyond, above] = [x > this.x1, y === null || y > this.y1];
    const point = [beyond ? right : x, above ? top : Math.max(y, this.y0)];
    const corner = beyond && above;
    if (corner && this.cornerTaken) return;
    this.cornerTaken ||= corner;
    this.dot(point, `${colour} trial`, accepted ? 5.5 : 4.5);
    this.label(point, `${number}${corner ? " ↗" : beyond ? " →" : above ? " ↑" : ""}`, colour, [8, 13]);
  }
}

// A caption is text, and [colour, text] for the words that name a mark.
function caption(figure, ...parts) {
  const pieces = parts.filter(Boolean).map((part) =>
    Array.isArray(part) ? element("b", { class: part[0] }, [part[1]]) : part);
  figure.querySelector("figcaption").replaceChildren(...pieces);
}

function drawSearch(figure, run, frame) {
  figure.querySelector("h2").textContent =
    run.search === "dogleg" ? "The dog-leg and its radius" : "The search: F − F₁ against ρ";
  if (frame.dogleg) return drawDogleg(figure, frame);
  if (frame.line && frame.line.reach > 0) return drawLine(figure, run, frame);
  figure.querySelector("svg").replaceChildren();
  const reason = frame.trials.length ? "The trace has too little to draw this search." : "There is no search to draw.";
  caption(figure, frame.k ? reason : "The first search comes in iteration 1.");
}

function drawLine(figure, run, { line: { slope, reach, curve }, trials }) {
  const seen = trials.filter((trial) => trial.rho <= reach).map((trial) => trial.change);
  const taken = trials.find((trial) => trial.accepted);
  const fall = -Math.min(...seen, ...curve, 0) || -slope * (taken ? taken.rho : reach);
  const plot = new Plot(figure, [0, reach], [-1.7 * fall, 0.7 * fall]);
  plot.grid(ticks(0, reach, Math.ceil(plot.width / 70)), ticks(plot.y0, plot.y1, 5));
  // The lines end at the frame, since a point far beyond it cannot be drawn accurately.
  const ray = (share) => {
    const rho = Math.min(reach, plot.y0 / (share * slope));
    return [rho, share * slope * rho];
  };
  if (run.search === "davidon") {
    plot.line([[0, 0], [reach, 0]], "line thin green");
    plot.line([[0, 0], ray(1)], "line thin dashed grey");
  } else {
    const corner = [reach, Math.max(plot.y0, 0.99 * slope * reach)];
    plot.line([[0, 0], ray(0.01), corner, ray(0.99)], "area green wedge");
    for (const share of [0.01, 0.99]) plot.line([[0, 0], ray(share)], "line thin green inequality");
    plot.label(ray(0.01), "0.01 ρp₁", "green", [-4, 13]);
    plot.label(ray(0.99).map((value) => 0.88 * value), "0.99 ρp₁", "green", [8, 0]);
  }
  plot.line(curve.map((change, i) => [(reach * i) / (curve.length - 1), change]), "line blue");
  trials.forEach((trial, i) => plot.trial([trial.rho, trial.change], i + 1, trial.accepted));
  const rule = {
    goldstein: ["A trial must land in the ", ["green", "wedge"], " of the paper's two inequalities."],
    wolfe: ["The paper's ", ["green", "wedge"], " is for comparison: this run uses Wolfe's conditions."],
    davidon: ["Davidon takes any trial below ", ["green", "F₁"], "."],
  }[run.search] || [];
  caption(figure, ...rule, ...(curve.length ? [" The ", ["blue", "curve"], " is F along s."] : []));
}

function drawDogleg(figure, { dogleg, trials }) {
  const { cauchy, bend, newton, radius } = dogleg;
  const longest = Math.max(...dogleg.trials.map((point) => Math.hypot(...point)));
  // Take in the radius and the Newton step too, unless the trials would become too small to see.
  const fitting = [radius, Math.hypot(...newton)].filter((size) => size < 3 * longest);
  const reach = 1.2 * Math.max(longest, ...fitting);
  const range = [-0.12 * reach, reach];
  const plot = new Plot(figure, range, range, { square: true });
  plot.grid(ticks(0, reach, Math.ceil(plot.width / 80)), ticks(0, reach, 4));
  const circle = (size, style) => plot.ellipse([0, 0], [[size, 0], [0, size]], style);
  if (radius) circle(Math.min(radius, 9 * reach), "line area orange radius");
  for (const point of dogleg.trials.slice(1)) circle(Math.hypot(...point), "line thin dashed orange");
  const cut = (point) => point.map((value) => value * Math.min(1, (9 * reach) / Math.hypot(...point)));
  plot.line([[0, 0], cut(bend)], "line thin dashed grey");
  plot.line([[0, 0], cauchy, bend, newton], "line blue leg");
  plot.dot([0, 0], "ink", 3);
  for (const [point, name, offset] of [[cauchy, "Cauchy", [-4, 14]], [newton, "Newton", [7, -8]]]) {
    plot.dot(point, "blue", 3.5);
    plot.label(point, name, "blue", point === cauchy && point[0] < 0.25 * reach ? [2, 14] : offset);
  }
  dogleg.trials.slice(0, trials.length).forEach((point, i) => {
    const colour = trials[i].accepted ? "green" : "red";
    plot.dot(point, `${colour} trial`, 5);
    plot.label(point, String(i + 1), colour, [-8, -6]);
  });
  const named = ["orange", radius ? `radius Δ = ${short(radius)}` : "radius"];
  if (dogleg.inside) caption(figure, "The Newton step s lies within the ", named, ". −g points right.");
  else caption(figure, "The ", named, " cuts the ", ["blue", "dog-leg"], " short of s. −g points right.");
}

function drawConvergence(figure, run, frame, choose) {
  const log = (value) => (value > 0 ? Math.log10(value) : null);
  const series = [1, 2].map((column) => run.marks.map((mark) => [mark[0], log(mark[column])]));
  const heights = series.flat().map((point) => point[1]).filter((value) => value !== null);
  const [low, high] = heights.length ? [Math.min(...heights), Math.max(...heights)] : [0, 0];
  const last = Math.max(run.marks.at(-1)[0], 1), pad = 0.04 * (high - low) + 0.3;
  const plot = new Plot(figure, [-0.02 * last, 1.02 * last], [low - pad, high + pad]);
  plot.grid(ticks(0, last, Math.ceil(plot.width / 55), 1), ticks(plot.y0, plot.y1, 6, 1), {
    xText: String,
    yText: (power) => (power ? `1e${short(power)}` : "1"),
  });
  const restarts = run.marks.filter((mark) => mark[3] && mark[0] <= frame.k);
  const tick = plot.y0 + 0.05 * (plot.y1 - plot.y0);
  plot.line(restarts.flatMap(([k]) => [[k, plot.y0], [k, tick], [null]]), "line red");
  plot.line([[frame.k, plot.y0], [frame.k, plot.y1]], "line thin grey");
  ["blue", "orange"].forEach((colour, i) => {
    const past = series[i].filter(([k]) => k <= frame.k);
    plot.line(series[i], `line thin faint ${colour}`);
    plot.line(past, `line past ${colour}`);
    plot.dot(past.at(-1), colour);
  });
  plot.svg.onclick = (event) => {
    const x = event.clientX - plot.svg.getBoundingClientRect().left - plot.left;
    choose(plot.x0 + (x / plot.width) * (plot.x1 - plot.x0));
  };
  const ticked = run.marks.some((mark) => mark[3]) ? [" Ticks are ", ["red", "restarts"], "."] : [];
  caption(figure, ["blue", run.excess], " and ", ["orange", run.slope], " at each iteration.", ...ticked,
    " Click to jump.");
}

function drawPlane(figure, run, frame, isClose) {
  const { low, high, contours } = run.windows[isClose ? frame.window : 0];
  const plot = new Plot(figure, [low[0], high[0]], [low[1], high[1]], { square: true });
  const { from, to, ellipse } = frame.plane;
  // Where the coordinates would need many digits, the axes measure from the step's start.
  const relative = [0, 1].some((i) => high[i] - low[i] < 0.02 * Math.abs(high[i]));
  const [xs, ys] = [0, 1].map((i) => {
    const origin = relative ? from[i] : 0;
    const values = ticks(low[i] - origin, high[i] - origin, i ? 5 : Math.ceil(plot.width / 48));
    return new Map(values.map((value) => [value + origin, short(value, 4)]));
  });
  plot.grid(xs.keys(), ys.keys(), { xText: (x) => xs.get(x), yText: (y) => ys.get(y), lines: !contours.length });
  const transform = `scale(${plot.width / 1000})`;
  plot.marks.append(...contours.map((d) => shape("path", { class: "contour", d, transform })));
  if (run.bounds) drawBounds(plot, run.bounds);

  const past = run.path.filter((_, i) => run.marks[i][0] <= frame.k);
  if (!isClose) plot.line(run.path, "line thin dashed blue");
  // Cut each segment near the window, since a point far beyond it cannot be drawn accurately.
  const span = (point) => Math.max(...[0, 1].map((i) => Math.abs(point[i] - low[i]) / (high[i] - low[i])));
  const towards = (a, b) => a.map((value, i) => value + (b[i] - value) * Math.min(1, 50 / span(b)));
  const segments = past.slice(1).flatMap((b, i) => {
    const a = past[i], isOneStep = run.marks[i + 1][0] - run.marks[i][0] === 1;
    if (isClose && !isOneStep) return []; // A thinned run did not go straight from a to b.
    if (span(b) < 10) return [towards(b, a), b, [null]];
    return span(a) < 10 ? [a, towards(a, b), [null]] : [];
  });
  plot.line(segments, "line blue");
  if (past.length < 200) past.forEach((point) => plot.dot(point, "blue", 2.5));
  if (ellipse) plot.ellipse(ellipse.centre, ellipse.radii, "line area purple ellipse");
  const radius = frame.dogleg && frame.dogleg.radius;
  if (radius && isClose) plot.ellipse(from, [[radius, 0], [0, radius]], "line thin orange");
  plot.line([from, to], "line thick green");
  plot.dot(from, "ink", 3.5);
  plot.dot(to, "green", 4.5);
  if (isClose) {
    caption(figure, ...(ellipse ? ["The ", ["purple", "ellipse of H"], " is how the method thinks the contours run. "] : []),
      relative && "The axes measure from x₁.", !ellipse && !relative && (frame.k ? "H is not known here." : ""));
  } else {
    const near = run.windows[frame.window], corners = [near.low, [near.high[0], near.low[1]], near.high, [near.low[0], near.high[1]]];
    if (frame.window) plot.line([...corners, near.low], "line thin dashed ink");
    plot.label(run.path[0], "start", "ink");
    caption(figure, "The ", ["blue", "path"], " and ", ["green", "this step"],
      contours.length ? ", over the contours of F." : ".", ...(run.bounds ? [" The shade is beyond the ", ["red", "bounds"], "."] : []));
  }
}

function drawBounds(plot, bounds) {
  const { x0, x1, y0, y1 } = plot;
  const clamp = (value, low, high, fallback) => (value === null ? fallback : Math.min(Math.max(value, low), high));
  const [left, right] = bounds[0].map((end, i) => clamp(end, x0, x1, [x0, x1][i]));
  const [bottom, top] = bounds[1].map((end, i) => clamp(end, y0, y1, [y0, y1][i]));
  // The inner box runs the other way round, which cuts it out of the outer one.
  const outer = [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]];
  const inner = [[left, bottom], [left, top], [right, top], [right, bottom], [left, bottom]];
  plot.line([...outer, [null], ...inner], "area red bounds");
}
