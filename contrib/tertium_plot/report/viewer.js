// Shows the data of viewer_data.py with three.js, under the controls of page.html.
"use strict";

const element = (id) => document.getElementById(id);
const data = JSON.parse(element("viewer-data").textContent);
const partBoxes = [...document.querySelectorAll(".part")];
const numberText = (value) => {
  const size = Math.abs(value);
  return size >= 1e6 || (size < 1e-3 && size > 0) ? value.toExponential(3)
                                                  : String(Number(value.toPrecision(4)));
};

async function unpack(text, Type) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let k = 0; k < bytes.length; ++k) bytes[k] = characters.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Type(await new Response(stream).arrayBuffer());
}

async function unpackValues({low, unit, levels}) {
  return Float64Array.from(await unpack(levels, Uint16Array), (level) => low + unit * level);
}

// The parts of one mesh. They share their points, and each has its own cells.
class Model {
  static async unpack(mesh, materials) {
    const model = new Model();
    model.points = await unpack(mesh.points, Float32Array);
    model.positions = new THREE.BufferAttribute(model.points.slice(), 3);
    model.shares = new THREE.BufferAttribute(new Float32Array(model.points.length / 3 * 2), 2);
    model.group = new THREE.Group();
    for (const cells of mesh.parts) {
      const part = new THREE.Group();
      for (const kind of ["triangles", "outline", "edges"]) {
        const geometry = new THREE.BufferGeometry();
        geometry.setAttribute("position", model.positions).setAttribute("uv", model.shares);
        geometry.setIndex(new THREE.BufferAttribute(await unpack(cells[kind], Uint32Array), 1));
        const Shape = kind === "triangles" ? THREE.Mesh : THREE.LineSegments;
        part.add(Object.assign(new Shape(geometry, materials[kind]), {frustumCulled: false}));
      }
      model.group.add(part);
    }
    return model;
  }

  visibleFaces() {
    return this.group.children.filter((part) => part.visible).map((part) => part.children[0]);
  }

  forEachVisiblePoint(visit) {
    for (const faces of this.visibleFaces()) faces.geometry.index.array.forEach(visit);
  }

  update(displacement, factor, values, [low, high]) {
    this.points.forEach((x, k) => { this.positions.array[k] = x + factor * displacement[k]; });
    values.forEach((value, k) => { this.shares.array[2 * k] = (value - low) / (high - low); });
    this.positions.needsUpdate = this.shares.needsUpdate = true;
    this.group.children.forEach((part, k) => {
      part.visible = partBoxes[k].checked;
      part.children[0].geometry.boundingSphere = null;
      part.children[2].visible = element("edges").checked;
    });
  }

  placeText(point) {
    const place = this.points.slice(3 * point, 3 * point + (data.is3d ? 3 : 2));
    const roundoff = 1e-6 * Math.hypot(...place);
    return `(${Array.from(place, (x) => numberText(Math.abs(x) > roundoff ? x : 0)).join(", ")})`;
  }
}

// One scale serves all states of the parts that are shown, unless the user has set its ends.
function colourLimits(field) {
  const limits = data.states.flatMap(
      (state) => state.fields[field].limits.filter((_, k) => partBoxes[k].checked).flat());
  const [low, high] = [["low", Math.min], ["high", Math.max]].map(([id, extreme]) => {
    const automatic = limits.length > 0 ? limits.reduce((a, b) => extreme(a, b)) : 0;
    element(id).placeholder = numberText(automatic);
    return element(id).value === "" ? automatic : Number(element(id).value);
  });
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  return high - low > 1e-5 * size ? [low, high] : [low - 0.01 * size, low + 0.012 * size];
}

function drawLegend(colours, [low, high]) {
  const bands = colours.length / 4;
  const stops = Array.from({length: bands}, (_, k) =>
    `rgb(${colours.slice(4 * k, 4 * k + 3)}) ${100 * k / bands}% ${100 * (k + 1) / bands}%`);
  element("legend").style.background = `linear-gradient(to top, ${stops})`;
  element("legend").replaceChildren(...[0, 1, 2, 3, 4, 5, 6].map((k) => {
    const tick = document.createElement("span");
    tick.style.bottom = `${100 * k / 6}%`;
    tick.textContent = numberText(low + k / 6 * (high - low));
    return tick;
  }));
}

class Viewer {
  constructor() {
    this.renderer = new THREE.WebGLRenderer(
        {canvas: element("canvas"), antialias: true, preserveDrawingBuffer: true});
    this.renderer.setPixelRatio(window.devicePixelRatio);
    this.scene = new THREE.Scene();
    this.scene.background = new THREE.Color("white");
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, data.is3d ? 0 : 1, data.is3d ? 1 : 0);
    const lamp = new THREE.DirectionalLight("white", data.is3d ? 0.36 : 0);
    lamp.position.set(-0.3, 0.6, 0.75);
    this.camera.add(lamp, lamp.target);
    this.scene.add(this.camera, new THREE.AmbientLight("white", data.is3d ? 0.74 : 1));
    this.materials = {
      triangles: new THREE.MeshPhongMaterial({
        flatShading: true, side: THREE.DoubleSide, specular: "black", polygonOffset: true,
        polygonOffsetFactor: 1, polygonOffsetUnits: 1}),
      outline: new THREE.LineBasicMaterial({color: "#202020"}),
      edges: new THREE.LineBasicMaterial({color: "black", transparent: true, opacity: 0.3})};

    this.orbit = new THREE.OrbitControls(this.camera, element("canvas"));
    this.orbit.screenSpacePanning = true;
    this.orbit.zoomSpeed = 3;
    this.orbit.enableKeys = false;
    this.orbit.addEventListener("change", () => this.draw());
    window.addEventListener("resize", () => this.draw());
    element("canvas").addEventListener("dblclick", (event) => this.pick(event));
    element("reset").addEventListener("click", () => this.fit());
    element("controls").addEventListener("submit", (event) => event.preventDefault());
    element("controls").addEventListener("input", () => this.requestUpdate());
    element("field").addEventListener("change", () => {
      element("low").value = element("high").value = "";
      this.requestUpdate();
    });
    this.updates = Promise.resolve();
  }

  // Unpacking takes time, so updates wait for each other, and only the last one is made.
  requestUpdate() {
    const request = this.lastRequest = {};
    document.body.dataset.viewer = "busy";
    this.updates = this.updates.then(async () => {
      if (request === this.lastRequest) await this.update();
      if (request === this.lastRequest) document.body.dataset.viewer = "ready";
    });
  }

  async useMesh(index) {
    if (this.meshIndex === index) return;
    const model = await Model.unpack(data.meshes[index], this.materials);
    if (this.model) {
      this.scene.remove(this.model.group);
      this.model.group.traverse((shape) => shape.geometry && shape.geometry.dispose());
    }
    this.scene.add(model.group);
    [this.model, this.meshIndex] = [model, index];
  }

  async update() {
    const state = data.states[element("state").value];
    const field = element("field").value;
    await this.useMesh(state.mesh);
    this.values = await unpackValues(state.fields[field]);
    const limits = colourLimits(field);
    this.model.update(await unpackValues(state.displacement), Number(element("magnify").value),
                      this.values, limits);

    const colours = data.colours[field];
    if (this.materials.triangles.map) this.materials.triangles.map.dispose();
    this.materials.triangles.map = new THREE.DataTexture(
        Uint8Array.from(colours), colours.length / 4, 1, THREE.RGBAFormat);
    this.materials.triangles.needsUpdate = true;
    drawLegend(colours, limits);
    element("state-label").textContent = state.label;
    this.describeRange();
    if (this.radius === undefined) this.fit();
    this.draw();
    if (element("still")) element("still").hidden = true;
  }

  describeRange() {
    let least, most;
    this.model.forEachVisiblePoint((point) => {
      if (!(this.values[point] >= this.values[least])) least = point;
      if (!(this.values[point] <= this.values[most])) most = point;
    });
    const at = (point) => `${numberText(this.values[point])} at ${this.model.placeText(point)}`;
    element("readout").textContent =
        (least === undefined ? "" : `On these faces, the field goes from ${at(least)} to ${at(most)}. `) +
        "Drag to turn, drag with the right button to move, scroll to zoom, and double-click for a value.";
  }

  pick(event) {
    const {clientWidth, clientHeight} = element("canvas");
    const ray = new THREE.Raycaster();
    ray.setFromCamera({x: 2 * event.offsetX / clientWidth - 1,
                       y: 1 - 2 * event.offsetY / clientHeight}, this.camera);
    const [hit] = ray.intersectObjects(this.model.visibleFaces());
    if (!hit) return;
    const distance = (point) =>
      new THREE.Vector3().fromBufferAttribute(this.model.positions, point).distanceTo(hit.point);
    const [point] = [hit.face.a, hit.face.b, hit.face.c].sort((a, b) => distance(a) - distance(b));
    element("readout").textContent =
        `The node at ${this.model.placeText(point)} has ${numberText(this.values[point])}.`;
  }

  fit() {
    const box = new THREE.Box3();
    const position = new THREE.Vector3();
    this.model.forEachVisiblePoint(
        (point) => box.expandByPoint(position.fromBufferAttribute(this.model.positions, point)));
    if (box.isEmpty()) box.setFromBufferAttribute(this.model.positions);
    const size = box.getSize(new THREE.Vector3());
    const {clientWidth, clientHeight} = element("canvas");
    this.radius = data.is3d ? 0.46 * size.length()
                            : 0.55 * Math.max(size.y, 1.2 * size.x * clientHeight / clientWidth);
    const all = new THREE.Box3().setFromBufferAttribute(this.model.positions);
    const distance = 10 * all.getSize(new THREE.Vector3()).length();
    box.getCenter(this.orbit.target);
    this.camera.position.set(...(data.is3d ? [0.46, -0.8, 0.37] : [0, 0, 1]))
        .multiplyScalar(distance).add(this.orbit.target);
    Object.assign(this.camera, {near: 0.5 * distance, far: 1.5 * distance, zoom: 1});
    this.orbit.update();
    this.draw();
  }

  draw() {
    const {clientWidth, clientHeight} = element("canvas");
    const halfWidth = this.radius * clientWidth / clientHeight;
    Object.assign(this.camera,
                  {left: -halfWidth, right: halfWidth, top: this.radius, bottom: -this.radius});
    this.camera.updateProjectionMatrix();
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.renderer.render(this.scene, this.camera);
  }
}

const viewer = new Viewer();
viewer.requestUpdate();
