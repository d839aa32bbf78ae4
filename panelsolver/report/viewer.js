// Draws `surface` on the page's canvas from back to front, and turns it with the pointer or the keys.
const canvas = document.querySelector("canvas");
const pen = canvas.getContext("2d");
const { points, faces, shades, limit } = surface;
const camera = { turn: -0.6, tilt: -0.4, zoom: 0.8 };
const RAMP = [[33, 102, 172], [146, 197, 222], [247, 247, 247], [244, 165, 130], [178, 24, 43]];

function colour(shade, light) {
  const place = Math.min(2 * shade + 2, 3.999), low = Math.floor(place), share = place - low;
  const mixed = RAMP[low].map((part, k) => light * (part + share * (RAMP[low + 1][k] - part)));
  return `rgb(${mixed.map(Math.round)})`;
}

// Each point as right, down and towards the viewer, in pixels.
function project() {
  const [cosTurn, sinTurn] = [Math.cos(camera.turn), Math.sin(camera.turn)];
  const [cosTilt, sinTilt] = [Math.cos(camera.tilt), Math.sin(camera.tilt)];
  const scale = camera.zoom * canvas.width, seen = [];
  for (let i = 0; i < points.length; i += 3) {
    const [x, y, z] = [points[i] * scale, points[i + 1] * scale, points[i + 2] * scale];
    const near = x * sinTurn - y * cosTurn;
    seen.push([
      canvas.width / 2 + x * cosTurn + y * sinTurn,
      canvas.height / 2 - 20 - (z * cosTilt - near * sinTilt),
      near * cosTilt + z * sinTilt,
    ]);
  }
  return seen;
}

function drawFace(corners, shade) {
  const [a, b, c, d] = corners;
  const p = c.map((value, k) => value - a[k]), q = d.map((value, k) => value - b[k]);
  const normal = [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
  const light = 0.7 + 0.27 * Math.abs(normal[2] / (Math.hypot(...normal) || 1));
  pen.fillStyle = colour(shade, light);
  pen.strokeStyle = limit ? pen.fillStyle : "#7a8594";
  pen.beginPath();
  corners.forEach(([x, y]) => pen.lineTo(x, y));
  pen.closePath();
  pen.fill();
  pen.stroke();
}

function drawScale() {
  const left = canvas.width / 2 - 200, top = canvas.height - 44;
  for (let i = 0; i < 400; i++) {
    pen.fillStyle = colour(i / 200 - 1, 1);
    pen.fillRect(left + i, top, 1, 16);
  }
  Object.assign(pen, { fillStyle: "#1d2733", font: "16px sans-serif", textAlign: "center" });
  [-1, 0, 1].forEach((end) => pen.fillText(end * limit, left + 200 * (end + 1), top + 36));
}

function draw() {
  const seen = project(), drawn = [];
  for (let face = 0; 4 * face < faces.length; face++) {
    const corners = faces.slice(4 * face, 4 * face + 4).map((vertex) => seen[vertex]);
    drawn.push([corners.reduce((sum, corner) => sum + corner[2], 0), corners, shades[face] || 0]);
  }
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.lineWidth = 0.6;
  pen.lineJoin = "round";
  drawn.sort((a, b) => a[0] - b[0]).forEach(([, corners, shade]) => drawFace(corners, shade));
  if (limit) drawScale();
}

let isDue = false;
function move(right, down, zoom = 1) {
  camera.turn += right / 150;
  camera.tilt = Math.max(-1.57, Math.min(1.57, camera.tilt + down / 150));
  camera.zoom *= zoom;
  if (!isDue) setTimeout(() => { isDue = false; draw(); });
  isDue = true;
}

let last = null;
canvas.onpointerdown = (event) => { last = event; };
window.onpointerup = () => { last = null; };
window.onpointermove = (event) => {
  if (!last) return;
  move(event.clientX - last.clientX, event.clientY - last.clientY);
  last = event;
};
canvas.onwheel = (event) => { event.preventDefault(); move(0, 0, event.deltaY < 0 ? 1.15 : 1 / 1.15); };
canvas.onkeydown = (event) => {
  const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  if (step) { event.preventDefault(); move(...step); }
};
// Start with all of the body in view.
camera.zoom *= Math.min(1, (canvas.height / 2 - 50) / project().reduce((most, p) => Math.max(most, Math.abs(p[1] - canvas.height / 2 + 20)), 1));
draw();
