// The plot of all points: a scatter plot of two scenarios, or else parallel coordinates.

// Up to this many points are drawn as shapes. More are counted pixel by pixel, which is quicker.
const MOST_SHAPES = 2000;

function extent(values) {
  return values.reduce(([low, high], x) => [Math.min(low, x), Math.max(high, x)], [Infinity, -Infinity]);
}

function shortened(name, most) {
  const letters = [...name];
  return letters.length > most ? letters.slice(0, most - 1).join("") + "…" : name;
}

function spelled(number) {
  const size = Math.abs(number);
  if (size && (size < 1e-6 || size >= 1e18)) return String(number);
  return number.toLocaleString("en", { maximumSignificantDigits: 15 });
}

// Round values within a range.
function ticks([low, high]) {
  if (!(high > low)) return [low];
  const power = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((step) => (high - low) / step <= 7);
  const steps = Array.from({ length: 8 }, (_, at) => (Math.ceil(low / step) + at) * step);
  return steps.filter((value) => value <= high).map((value) => Number(value.toPrecision(13)));
}

class Plot {
  // `columns` has the totals of all points for each scenario.
  constructor(canvas, scenarios, columns) {
    Object.assign(this, { canvas, scenarios, columns });
    this.ranges = columns.map(extent);
    this.isScatter = columns.length === 2;
    this.context = canvas.getContext("2d");
    this.backdrop = document.createElement("canvas");
  }

  colour(name) {
    return getComputedStyle(this.canvas).getPropertyValue(name);
  }

  share(scenario, total) {
    const [low, high] = this.ranges[scenario];
    return high > low ? (total - low) / (high - low) : 0.5;
  }

  x(share) {
    return this.left + share * (this.right - this.left);
  }

  y(scenario, total) {
    return this.bottom - this.share(scenario, total) * (this.bottom - this.top);
  }

  axisX(scenario) {
    return this.x(this.columns.length > 1 ? scenario / (this.columns.length - 1) : 0.5);
  }

  // The one place of a point in a scatter plot, or its place on each axis.
  places(point) {
    const totals = this.columns.map((column) => column[point]);
    if (this.isScatter) return [[this.x(this.share(0, totals[0])), this.y(1, totals[1])]];
    return totals.map((total, scenario) => [this.axisX(scenario), this.y(scenario, total)]);
  }

  trace(context, point, radius) {
    const places = this.places(point);
    context.beginPath();
    for (const place of places) context.lineTo(...place);
    context.stroke();
    for (const place of radius ? places : []) {
      context.beginPath();
      context.arc(...place, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }

  // Draws the axes and these points, for `mark` to draw over.
  draw(points) {
    this.points = points;
    this.width = Math.max(this.canvas.clientWidth, 200);
    this.height = this.canvas.clientHeight;
    Object.assign(this, { left: 80, right: this.width - 50, top: 14, bottom: this.height - 46 });
    for (const canvas of [this.canvas, this.backdrop]) {
      canvas.width = this.width * devicePixelRatio;
      canvas.height = this.height * devicePixelRatio;
      canvas.getContext("2d").scale(devicePixelRatio, devicePixelRatio);
    }
    const context = this.backdrop.getContext("2d");
    if (this.isScatter) this.drawGrid(context);
    context.fillStyle = context.strokeStyle = this.colour("--robust");
    if (points.length * this.columns.length <= 4 * MOST_SHAPES) {
      context.globalAlpha = this.isScatter ? 0.8 : Math.min(0.7, 4 / Math.sqrt(points.length));
      const radius = points.length > 200 ? 1.6 : 3.5;
      for (const point of points) this.trace(context, point, this.columns.length < 3 ? radius : 0);
      context.globalAlpha = 1;
    } else {
      context.drawImage(this.density(points), 0, 0);
    }
    if (!this.isScatter) this.drawAxes(context);
  }

  // An image whose pixels are the darker the more points cross them.
  density(points) {
    const { width, height } = this;
    const counts = new Float32Array(width * height);
    if (this.isScatter) {
      for (const point of points) {
        const [x, y] = this.places(point)[0].map(Math.round);
        for (const near of [0, 1, -1, width, -width]) counts[y * width + x + near] = 1;
      }
    }
    for (let scenario = 1; !this.isScatter && scenario < this.columns.length; scenario++) {
      // Lines between the same two pixels are drawn once.
      const lines = new Uint32Array(height * height);
      const row = (at, point) => Math.round(this.y(at, this.columns[at][point]));
      for (const point of points) lines[row(scenario - 1, point) * height + row(scenario, point)]++;
      const [from, to] = [scenario - 1, scenario].map((at) => Math.round(this.axisX(at)));
      lines.forEach((count, line) => {
        if (!count) return;
        const start = Math.floor(line / height);
        const slope = ((line % height) - start) / (to - from);
        for (let x = from; x < to; x++) counts[((start + slope * (x - from) + 0.5) | 0) * width + x] += count;
      });
    }
    const most = extent(counts)[1];
    const image = Object.assign(document.createElement("canvas"), { width, height });
    const context = image.getContext("2d");
    const pixels = context.createImageData(width, height);
    counts.forEach((count, at) => (pixels.data[4 * at + 3] = count && 24 + 231 * Math.sqrt(count / most)));
    context.putImageData(pixels, 0, 0);
    context.globalCompositeOperation = "source-in";
    context.fillStyle = this.colour("--robust");
    context.fillRect(0, 0, width, height);
    return image;
  }

  label(context, text, x, y, align, isName) {
    context.font = `${isName ? "600 13px" : "11.5px"} system-ui, sans-serif`;
    Object.assign(context, { textAlign: align, textBaseline: "middle", lineWidth: 3, lineJoin: "round" });
    context.strokeStyle = this.colour("--card");
    context.fillStyle = this.colour(isName ? "--ink" : "--soft");
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }

  drawGrid(context) {
    const { left, right, top, bottom } = this;
    for (const total of ticks(this.ranges[0])) {
      const x = this.x(this.share(0, total));
      context.fillStyle = this.colour("--rule");
      context.fillRect(x, top, 1, bottom - top);
      this.label(context, spelled(total), x, bottom + 14, "center");
    }
    for (const total of ticks(this.ranges[1])) {
      context.fillStyle = this.colour("--rule");
      context.fillRect(left, this.y(1, total), right - left, 1);
      this.label(context, spelled(total), left - 8, this.y(1, total), "right");
    }
    this.label(context, shortened(this.scenarios[0], 40), this.x(0.5), bottom + 34, "center", true);
    context.save();
    context.rotate(-Math.PI / 2);
    this.label(context, shortened(this.scenarios[1], 40), -(top + bottom) / 2, 10, "center", true);
    context.restore();
  }

  drawAxes(context) {
    const room = (this.right - this.left) / Math.max(1, this.columns.length - 1);
    const every = Math.ceil(70 / room);
    for (let scenario = 0; scenario < this.columns.length; scenario += every) {
      const x = this.axisX(scenario);
      context.fillStyle = this.colour("--soft");
      context.fillRect(x, this.top, 1, this.bottom - this.top);
      for (const total of ticks(this.ranges[scenario])) {
        this.label(context, spelled(total), x - 5, this.y(scenario, total), "right");
      }
      const name = shortened(this.scenarios[scenario], Math.min(14, Math.floor((room * every) / 8)));
      this.label(context, name, x, this.bottom + 22, "center", true);
    }
  }

  // Shows the plot with some points on top, each as `[point, colour, radius]`.
  mark(marks) {
    const context = this.context;
    context.clearRect(0, 0, this.width, this.height);
    context.drawImage(this.backdrop, 0, 0, this.width, this.height);
    context.lineWidth = 2;
    for (const [point, colour, radius] of marks) {
      context.fillStyle = context.strokeStyle = colour;
      this.trace(context, point, this.columns.length > 30 ? 0 : radius);
    }
  }

  // The point that is drawn nearest to a place, if any is drawn.
  nearest(x, y) {
    const last = this.columns.length - 1;
    const across = Math.min(1, Math.max(0, (x - this.left) / (this.right - this.left))) * last;
    const [a, b] = [Math.floor(across), Math.ceil(across)];
    let best;
    let least = Infinity;
    for (const point of this.points) {
      let distance;
      if (this.isScatter) {
        const [place] = this.places(point);
        distance = Math.hypot(place[0] - x, place[1] - y);
      } else {
        const from = this.y(a, this.columns[a][point]);
        distance = Math.abs(from + (across - a) * (this.y(b, this.columns[b][point]) - from) - y);
      }
      if (distance < least) [best, least] = [point, distance];
    }
    return best;
  }
}

