// A sheet of maps on one colour scale. The pointer reads values off them.
import { element } from "./dom.js";

// Viridis, by N. Smith and S. van der Walt, at every tenth.
const COLOURS = "440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725".split(" ");
const CHANNELS = COLOURS.map((colour) => [0, 2, 4].map((at) => parseInt(colour.slice(at, at + 2), 16)));
const WIDTH = 640,
  HEIGHT = 210,
  SIDE = 44,
  EDGE = 22;
const number = (value) =>
  value !== 0 && Math.abs(value) < 0.01 ? value.toExponential(2) : String(Number(value.toPrecision(4)));

function colour(sheet, value) {
  if (value === null) return "#ececec";
  const scale = sheet.logarithmic ? Math.log : Number;
  const share = (scale(value) - scale(sheet.lowest)) / (scale(sheet.highest) - scale(sheet.lowest));
  const place = 10 * Math.min(Math.max(share, 0), 0.9999),
    below = Math.floor(place);
  return `rgb(${CHANNELS[below].map((low, i) => low + (place - below) * (CHANNELS[below + 1][i] - low))})`;
}

function panelFigure(sheet, panel) {
  const canvas = element("canvas", { width: WIDTH, height: HEIGHT }),
    pen = canvas.getContext("2d");
  const [[toeFoot, toeTip], [heelFoot, heelTip]] = panel.corners;
  const low = Math.min(toeFoot[1], heelFoot[1]),
    high = Math.max(toeTip[1], heelTip[1]);
  const columns = panel.values.length,
    rows = panel.values[0].length;
  const x = (share) => SIDE + share * (WIDTH - 2 * SIDE);
  const y = (height) => HEIGHT - EDGE - ((height - low) / (high - low)) * (HEIGHT - 2 * EDGE);
  const span = (share) =>
    [
      [toeFoot, heelFoot],
      [toeTip, heelTip],
    ].map(([toe, heel]) => y(toe[1] + share * (heel[1] - toe[1])));
  panel.values.forEach((column, i) => {
    const [foot, tip] = span((i + 0.5) / columns),
      step = (foot - tip) / rows;
    column.forEach((value, j) => {
      pen.fillStyle = colour(sheet, value);
      pen.fillRect(
        Math.floor(x(i / columns)),
        Math.floor(foot - (j + 1) * step),
        Math.ceil(x(1 / columns) - SIDE),
        Math.ceil(step),
      );
    });
  });
  const pixel = ([distance, height]) => [x((distance - toeFoot[0]) / (heelFoot[0] - toeFoot[0])), y(height)];
  for (const [from, to] of panel.outline ?? []) {
    pen.moveTo(...pixel(from));
    pen.lineTo(...pixel(to));
  }
  Object.assign(pen, { strokeStyle: "#e000c8", lineWidth: 2.5, fillStyle: "red" }).stroke();
  const size = panel.marks.length === 1 ? 6 : 2;
  for (const [across, down] of panel.marks.map(pixel)) pen.fillRect(across - size / 2, down - size / 2, size, size);
  Object.assign(pen, { fillStyle: "#556", font: "17px sans-serif", textAlign: "center", textBaseline: "middle" });
  pen.fillText("toe", SIDE / 2, HEIGHT / 2);
  pen.fillText("heel", WIDTH - SIDE / 2, HEIGHT / 2);
  pen.fillText("0", SIDE, HEIGHT - EDGE / 2);
  pen.fillText(`${(heelFoot[0] - toeFoot[0]).toFixed(1)} mm`, WIDTH - SIDE, HEIGHT - EDGE / 2);
  pen.fillText(panel.borders[1], WIDTH / 2, EDGE / 2);
  pen.fillText(panel.borders[0], WIDTH / 2, HEIGHT - EDGE / 2);

  const reading = element("output");
  // A finger reads by tapping.
  canvas.onpointermove = canvas.onpointerdown = ({ offsetX, offsetY }) => {
    const zoom = WIDTH / canvas.clientWidth,
      along = (zoom * offsetX - SIDE) / (WIDTH - 2 * SIDE);
    const [foot, tip] = span(along),
      up = (foot - zoom * offsetY) / (foot - tip);
    const value = panel.values[Math.floor(along * columns)]?.[Math.floor(up * rows)];
    const fromToe = (along * (heelFoot[0] - toeFoot[0])).toFixed(1),
      [unit] = sheet.label.split(";");
    const height = `${(100 * up).toFixed(0)} % of the way from ${panel.borders.join(" to ")}`;
    const place = `at ${fromToe} mm from the toe, and ${height}`;
    reading.value =
      value === undefined ? "" : value === null ? `nothing ${place}` : `${number(value)} ${unit} ${place}`;
  };
  return element(
    "figure",
    {},
    element("figcaption", {}, panel.title, " ", element("span", { className: "edges" }, panel.note ?? "")),
    canvas,
    reading,
  );
}

export function sheetBox(sheet) {
  const bar = element("span");
  bar.style.background = `linear-gradient(to right, #${COLOURS.join(", #")})`;
  const ends = [number(sheet.lowest), number(sheet.highest)].map((text) => element("span", {}, text));
  return element(
    "div",
    {},
    element("h3", {}, sheet.title),
    element("div", { className: "panels" }, ...sheet.panels.map((panel) => panelFigure(sheet, panel))),
    element("div", { className: "scale" }, element("div", {}, ends[0], bar, ends[1]), sheet.label),
  );
}
