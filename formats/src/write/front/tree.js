// Draws one tree: at the input's coordinates, or else spread out by its own distances.

const MOST_RELAXED = 150;
const MOST_NAMED = 60;

// The vertices that `start` reaches, each after its parent, with their parents and depths.
function walk(neighbours, start) {
  const order = [start];
  const parent = new Map([[start, -1]]);
  const depth = new Map([[start, 0]]);
  for (const vertex of order) {
    for (const other of neighbours[vertex]) {
      if (parent.has(other)) continue;
      parent.set(other, vertex);
      depth.set(other, depth.get(vertex) + 1);
      order.push(other);
    }
  }
  return { order, parent, depth };
}

// Hangs the tree from its middle, and gives each branch an angle for each of its leaves.
function radialPlaces(neighbours) {
  const far = walk(neighbours, walk(neighbours, 0).order.at(-1));
  let middle = far.order.at(-1);
  for (let step = far.depth.get(middle) >> 1; step > 0; step--) middle = far.parent.get(middle);
  const { order, parent } = walk(neighbours, middle);
  const leaves = neighbours.map(() => 0);
  for (const vertex of order.slice().reverse()) {
    leaves[vertex] ||= 1;
    if (vertex !== middle) leaves[parent.get(vertex)] += leaves[vertex];
  }
  const taken = neighbours.map(() => 0);
  const places = neighbours.map(() => [0, 0]);
  for (const vertex of order.slice(1)) {
    const above = parent.get(vertex);
    taken[vertex] = taken[above];
    taken[above] += leaves[vertex];
    const angle = (2 * Math.PI * (taken[vertex] + leaves[vertex] / 2)) / leaves[middle];
    places[vertex] = [places[above][0] + Math.cos(angle), places[above][1] + Math.sin(angle)];
  }
  return places;
}

// Moves each vertex in turn to where its distances in the plane best match those in the tree.
function relax(places, neighbours) {
  const distances = neighbours.map((_, vertex) => [...walk(neighbours, vertex).depth].slice(1));
  for (let round = 0; round < 30; round++) {
    distances.forEach((others, vertex) => {
      const sum = [0, 0];
      let weights = 0;
      for (const [other, distance] of others) {
        const apart = [0, 1].map((axis) => places[vertex][axis] - places[other][axis]);
        const stretch = distance / (Math.hypot(...apart) || 1);
        for (const axis of [0, 1]) sum[axis] += (places[other][axis] + apart[axis] * stretch) / distance ** 2;
        weights += 1 / distance ** 2;
      }
      if (weights) places[vertex] = sum.map((value) => value / weights);
    });
  }
}

function ownPlaces(vertexCount, links) {
  const neighbours = Array.from({ length: vertexCount }, () => []);
  const join = (u, v) => {
    neighbours[u].push(v);
    neighbours[v].push(u);
  };
  for (const link of links) join(...link.ends);
  // The components of a forest are held together by links that are not drawn.
  const reached = new Set();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (reached.has(vertex)) continue;
    for (const other of walk(neighbours, vertex).order) reached.add(other);
    if (vertex > 0) join(0, vertex);
  }
  const places = radialPlaces(neighbours);
  if (vertexCount <= MOST_RELAXED) relax(places, neighbours);
  return places;
}

function drawTree(svg, graph, links) {
  const count = graph.vertices.length;
  const places = graph.coordinates ?? ownPlaces(count, links);
  const { width, height } = svg.viewBox.baseVal;
  const [xs, ys] = [0, 1].map((axis) => extent(places.map((place) => place[axis])));
  const scale = Math.min((width - 80) / (xs[1] - xs[0]), (height - 50) / (ys[1] - ys[0]), 1e300);
  const at = ([x, y]) => [
    (width / 2 + (x - (xs[0] + xs[1]) / 2) * scale).toFixed(1),
    (height / 2 - (y - (ys[0] + ys[1]) / 2) * scale).toFixed(1),
  ];
  const add = (name, attributes) => {
    const element = svg.appendChild(document.createElementNS(svg.namespaceURI, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element;
  };
  svg.replaceChildren();
  const stroke = Math.max(0.8, Math.min(3, 24 / Math.sqrt(count)));
  for (const shared of [true, false]) {
    const lines = links.filter((link) => link.shared === shared);
    const d = lines.map(({ ends: [u, v] }) => `M${at(places[u])}L${at(places[v])}`).join("");
    add("path", { d, class: shared ? "shared" : "robust", "stroke-width": stroke });
  }
  add("path", { d: places.map((place) => `M${at(place)}h0`).join(""), "stroke-width": 2.6 * stroke });
  if (count > MOST_NAMED) return;
  graph.vertices.forEach((name, vertex) => {
    const [x, y] = at(places[vertex]);
    add("text", { x, y: y - 8 }).textContent = shortened(name, 16);
  });
}

