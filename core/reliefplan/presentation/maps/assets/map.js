// Draws Reliefplan's maps with Leaflet. Users' text only ever enters the page as textContent.
window.reliefplan = (function () {
  "use strict";

  const MOST_SVG_VILLAGES = 600; // beyond this, a canvas is much faster
  const MOST_NAMED_VILLAGES = 25; // with fewer in view, every village gets its name
  const MOST_NAMED_CENTRES = 45; // with more in view, names would hide the map
  const MOST_FRAMED_SITES = 150;
  const LEAST_PIXELS_BETWEEN_CENTRES = 36; // any closer, and their squares would make a heap
  const LABEL_HEIGHT = 15;
  const PIXELS_TO_A_ROAD = 9; // a click this near means the road
  const MOST_KM_OF_CLICK = 1.2; // from farther out, a click could mean any of several roads

  function decode(payload) {
    return JSON.parse(atob(payload));
  }

  function element(tag, text, className) {
    const node = document.createElement(tag);
    node.textContent = text;
    node.className = className || "";
    return node;
  }

  function note(title, lines) {
    return function () {
      const box = element("div", "");
      box.append(element("b", title), ...lines.map((line) => element("div", line)));
      return box;
    };
  }

  function liftControls(map, legendHeight) {
    map.getContainer().style.setProperty("--legend-height", legendHeight + "px");
  }

  function setUp(map, data) {
    L.control.zoom({ zoomInTitle: data.zoomIn, zoomOutTitle: data.zoomOut }).addTo(map);
    map.attributionControl.setPrefix(false);
    if (data.schematic) {
      const notice = L.control({ position: "topright" });
      notice.onAdd = () => element("div", data.schematic, "map-notice");
      notice.addTo(map);
    } else {
      L.control.scale({ imperial: false }).addTo(map);
    }
    // Leaflet's own focus would scroll the page under the mouse, and the click would land elsewhere.
    map.getContainer().addEventListener("pointerdown", () => map.getContainer().focus({ preventScroll: true }), true);
    map.on("focus", () => map.scrollWheelZoom.enable());
    map.on("mouseout", () => map.scrollWheelZoom.disable());

    // The frame gets its styles and its size late, so keep fitting until the planner takes over.
    let untouched = true;
    for (const type of ["pointerdown", "keydown"]) {
      map.getContainer().addEventListener(type, () => (untouched = false), true);
    }
    map.fitArea = function () {
      map.invalidateSize({ animate: false });
      const legend = map.legend ? map.legend.offsetHeight : 0;
      liftControls(map, legend);
      if (!untouched || map.getSize().x < 120) return;
      const padding = { paddingTopLeft: [40, 34], paddingBottomRight: [40, legend + 26] };
      map.fitBounds(data.bounds, { ...padding, animate: false });
    };
    map.sizeWatcher = new ResizeObserver(map.fitArea);
    map.sizeWatcher.observe(map.getContainer());
    map.fitBounds(data.bounds, { animate: false });

    map.createPane("background").style.zIndex = 300;
    const renderer = L.canvas({ pane: "background" });
    for (const { lines, colour, is_roads } of data.background) {
      L.polyline(lines, { renderer, color: colour, weight: is_roads ? 1.2 : 2.2, interactive: false }).addTo(map);
    }
    map.roads = data.background.filter((part) => part.is_roads).flatMap((part) => part.lines);
    if (data.credit) map.attributionControl.addAttribution(data.credit);
  }

  // Tiles belong to the map and not to a plan's layer, so that a new plan does not reload them.
  function setTiles(map, tiles) {
    if (tiles && !map.tiles) {
      map.tiles = L.tileLayer(tiles.address, { attribution: tiles.attribution, opacity: 0.65 }).addTo(map);
    } else if (!tiles && map.tiles) {
      map.tiles.remove();
      map.tiles = null;
    }
  }

  function setLegend(map, html) {
    if (!map.legend) {
      map.legend = L.DomUtil.create("div", "map-legend", map.getContainer());
      L.DomEvent.disableClickPropagation(map.legend);
      map.sizeWatcher.observe(map.legend);
    }
    map.legend.innerHTML = html;
    liftControls(map, map.legend.offsetHeight);
  }

  // Symbols keep their size in pixels, so their outlines are worked out afresh at each zoom.
  function painter(map, group, data, pen) {
    const pixel = (at) => map.project(at);
    const around = (at, offsets) => offsets.map((offset) => map.unproject(pixel(at).add(offset)));
    const square = (at, h) => around(at, [[-h, -h], [h, -h], [h, h], [-h, h]]);
    const { ink, trip, home, closed, closure } = data.colours;
    const shape = (make, points, style) =>
      make(points, { renderer: map.planRenderer, interactive: false, smoothFactor: 0, ...style }).addTo(group);

    function respond(layer, site, title, lines) {
      layer.feature = { type: "Feature", properties: { site } };
      layer.options.bubblingMouseEvents = false; // or it would also count as the road beneath
      layer.bindTooltip(note(title, lines), { sticky: true });
    }

    function arrow(mark) {
      const from = data.villages[mark.village], to = data.sites[mark.site];
      const span = pixel(to.at).subtract(pixel(from.at)), length = Math.hypot(span.x, span.y);
      if (length < 1) return;
      const along = span.divideBy(length), across = L.point(-along.y, along.x);
      const frame = to.half_side / Math.max(Math.abs(along.x), Math.abs(along.y));
      const tip = Math.max(length - frame - 1, 1), neck = Math.max(tip - 6 - mark.width, 0);
      const half = mark.width / 2, barb = half + 2.5;
      const outline = [[0, half], [neck, half], [neck, barb], [tip, 0], [neck, -barb], [neck, -half], [0, -half]];
      const offsets = outline.map(([x, y]) => along.multiplyBy(x).add(across.multiplyBy(y)));
      const style = { stroke: false, fillColor: trip, fillOpacity: 0.6, className: "trip", interactive: true };
      respond(shape(L.polygon, around(from.at, offsets), style), null, "", [mark.note]);
    }

    function trail(mark) {
      const style = { color: trip, weight: mark.width, opacity: 0.85, className: "trail", interactive: true };
      shape(L.polyline, mark.line, style).bindTooltip(note("", [mark.note]), { sticky: true });
    }

    function closurePart(layer, mark) {
      respond(layer, null, mark.name, [mark.note]);
      layer.feature.properties = { closure: mark.closure, way: mark.way };
    }

    function closedStretch(mark) {
      const style = { color: closure, dashArray: "4 3", lineCap: "butt", interactive: true, className: "closed-stretch" };
      if (mark.rings.length) closurePart(shape(L.polygon, mark.rings, { ...style, dashArray: null, weight: 0.8, fillOpacity: 0.2 }), mark);
      if (mark.lines.length) closurePart(shape(L.polyline, mark.lines, { ...style, weight: mark.is_open ? 1 : 3 }), mark);
    }

    function closureSign(mark) {
      const disc = mark.is_open ? { radius: 5, color: closure, weight: 2, fillColor: "#fff" } : { radius: 7, color: "#fff", weight: 1, fillColor: closure };
      for (const at of mark.crosses) {
        closurePart(shape(L.circleMarker, at, { ...disc, fillOpacity: 1, interactive: true, className: "closure" }), mark);
        if (mark.is_open) continue;
        shape(L.polyline, [around(at, [[-3, -3], [3, 3]]), around(at, [[-3, 3], [3, -3]])], { color: "#fff", weight: 1.8 });
      }
    }

    // A small village may lie on a neighbour's square, and must not swallow the click meant for it.
    function siteUnder(mark) {
      if (data.sites.length > MOST_FRAMED_SITES) return null;
      const at = pixel(mark.at);
      const index = data.sites.findIndex((site) => pixel(site.at).distanceTo(at) < site.half_side);
      return index < 0 ? null : index;
    }

    function village(mark) {
      const style = { radius: mark.radius, color: ink, weight: 0.7 * pen, fillColor: mark.colour, fillOpacity: 1 };
      const disc = shape(L.circleMarker, mark.at, { ...style, className: "village", interactive: true });
      const siteNotes = mark.site === null ? [] : data.sites[mark.site].notes;
      respond(disc, mark.site ?? siteUnder(mark), mark.name, mark.notes.concat(siteNotes));
      if (mark.unmet > 0.02) {
        const rim = Array.from({ length: 17 }, (_, step) => (2 * Math.PI * mark.unmet * step) / 16);
        const inner = mark.radius - (mark.unmet > 0.75 ? 2 : 0.5); // leave a rim of colour
        const offsets = [[0, 0], ...rim.map((angle) => [inner * Math.sin(angle), -inner * Math.cos(angle)])];
        shape(L.polygon, around(mark.at, offsets), { stroke: false, fillColor: "#fff", fillOpacity: 0.8 });
      }
      if (mark.some_at_home) {
        const ring = { radius: mark.radius + 3 * pen, color: home, weight: 2 * pen, dashArray: "3 2", lineCap: "butt" };
        shape(L.circleMarker, mark.at, { ...ring, fill: false, className: "at-home" });
      }
    }

    function site(mark, index) {
      const frame = shape(L.polygon, square(mark.at, mark.half_side), {
        color: mark.open ? ink : closed,
        weight: (mark.open ? 2.5 : 1) * pen,
        lineJoin: "miter",
        fillColor: mark.fill,
        fillOpacity: mark.open || !mark.in_village ? 0.9 : 0,
        className: mark.open ? "centre" : "site",
        interactive: true,
      });
      respond(frame, index, mark.name, mark.notes);
    }

    // Drawn again above the villages, which may lie on a centre's square.
    function outline(mark) {
      if (!mark.open) return;
      shape(L.polygon, square(mark.at, mark.half_side), { color: ink, weight: 2.5 * pen, lineJoin: "miter", fill: false });
    }

    function rule(mark) {
      const h = mark.half_side;
      if (mark.rule === "must") {
        const roof = around(mark.at, [[-h - 1, -h], [0, -h - 8], [h + 1, -h]]);
        shape(L.polygon, roof, { stroke: false, fillColor: ink, fillOpacity: 1, className: "must" });
      } else if (mark.rule === "excluded") {
        const cross = [around(mark.at, [[-h, -h], [h, h]]), around(mark.at, [[-h, h], [h, -h]])];
        shape(L.polyline, cross, { color: ink, weight: 1.5, className: "excluded" });
      }
    }

    // From afar, a village is a dot of its colour, a centre a black speck and a flow a hairline.
    function overview() {
      const straight = data.trips.map(({ village, site }) => [data.villages[village].at, data.sites[site].at]);
      shape(L.polyline, straight.concat(data.trails.map((mark) => mark.line)), { color: trip, weight: 0.6, opacity: 0.5 });
      for (const mark of [...data.villages].sort((a, b) => a.unmet - b.unmet)) {
        const radius = Math.max(1.8, mark.radius * 0.55), edge = { color: home, weight: 1, stroke: mark.some_at_home };
        const dot = shape(L.circleMarker, mark.at, { radius, ...edge, fillColor: mark.colour, fillOpacity: 0.9, interactive: true });
        respond(dot, mark.site, mark.name, mark.notes.concat(mark.site === null ? [] : data.sites[mark.site].notes));
      }
      data.sites.forEach((mark, index) => {
        if (!mark.open) return;
        const corners = square(mark.at, mark.half_side_from_afar);
        const style = { color: "#fff", weight: 0.7, fillColor: ink, fillOpacity: 1, className: "centre", interactive: true };
        respond(shape(L.polygon, corners, style), index, mark.name, mark.notes);
      });
    }

    return { arrow, trail, village, site, outline, rule, overview, closedStretch, closureSign };
  }

  function isCrowded(map, data) {
    const apart = map.project([0, data.centre_spacing]).x - map.project([0, 0]).x;
    return data.centre_spacing > 0 && apart < LEAST_PIXELS_BETWEEN_CENTRES;
  }

  // Each name takes the free spot round its place that hides least, or is left to the tooltip.
  function drawNames(map, group, data) {
    const size = map.getSize(), ruler = document.createElement("canvas").getContext("2d");
    const view = L.bounds([0, 0], [size.x, size.y - map.legend.offsetHeight]);
    const spot = (mark) => map.latLngToContainerPoint(mark.at);
    const box = (mark, half) => L.bounds(spot(mark).subtract([half, half]), spot(mark).add([half, half]));
    const inView = (mark) => view.contains(spot(mark));
    const centres = data.sites.filter((mark) => mark.open && inView(mark));
    const others = data.sites.filter((mark) => !mark.open && inView(mark));
    const villages = data.villages.filter((mark) => mark.site === null && inView(mark));
    const named = centres.length <= MOST_NAMED_CENTRES ? [...centres] : [];
    if (others.length + villages.length <= MOST_NAMED_VILLAGES) named.push(...others, ...villages);
    else if (!data.trips.length && !data.trails.length && others.length <= MOST_NAMED_VILLAGES) named.push(...others);

    const reach = (mark) => mark.half_side || mark.radius;
    const origin = map.getContainer().getBoundingClientRect();
    const taken = named.map((mark) => box(mark, reach(mark)));
    for (const control of map.getContainer().querySelectorAll(".leaflet-control")) {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      taken.push(L.bounds([left - origin.left, top - origin.top], [right - origin.left, bottom - origin.top]));
    }
    const few = data.villages.filter(inView).slice(0, MOST_SVG_VILLAGES);
    const marks = few.map((mark) => box(mark, mark.radius));
    for (const at of data.closures.flatMap((mark) => mark.crosses)) taken.push(box({ at }, 7));
    for (const mark of named) {
      ruler.font = (mark.open ? "700 " : "") + "12px system-ui, sans-serif";
      const width = ruler.measureText(mark.name).width, gap = reach(mark) + 3;
      const [above, level, below] = [-gap - LABEL_HEIGHT, -LABEL_HEIGHT / 2, gap];
      const offsets = [
        [gap, level], [-gap - width, level], [-width / 2, above], [-width / 2, below],
        [0, above], [0, below], [-width, above], [-width, below],
      ];
      const boxAt = (offset) => L.bounds(spot(mark).add(offset), spot(mark).add(offset).add([width, LABEL_HEIGHT]));
      const isFree = (wanted) => view.contains(wanted) && !taken.some((other) => other.overlaps(wanted));
      // A name at a corner is easily taken for a neighbour's, so it counts as hiding something.
      const hidden = (offset) => marks.filter((other) => other.overlaps(boxAt(offset))).length + 2 * (offsets.indexOf(offset) > 3);
      const [free] = offsets.filter((offset) => isFree(boxAt(offset))).sort((a, b) => hidden(a) - hidden(b));
      if (!free) continue;
      taken.push(boxAt(free));
      const icon = L.divIcon({
        html: element("span", mark.name),
        className: mark.open ? "place-name of-centre" : "place-name",
        iconSize: [0, 0],
        iconAnchor: [-free[0], -free[1]],
      });
      L.marker(mark.at, { icon, interactive: false, keyboard: false }).addTo(group);
    }
  }

  // Near a road, a ring shows where a click would close it. The app then finds the exact spot.
  function offerClosing(map, group, data) {
    const lines = map.roads.concat(data.trails.map((mark) => mark.line));
    const ring = L.marker([0, 0], { icon: L.divIcon({ className: "closing-ring", iconSize: [14, 14] }), interactive: false, keyboard: false });
    const hint = element("span", "");
    ring.bindTooltip(hint, { permanent: true, direction: "top", offset: [0, -8] });
    let pixels = [], zoom = null, isOverMark = false;

    function onRoad(position) {
      if (zoom !== map.getZoom()) pixels = lines.map((line) => line.map((at) => map.project(at)));
      zoom = map.getZoom();
      const pointer = map.project(position);
      let nearest = null, least = PIXELS_TO_A_ROAD;
      for (const line of pixels) {
        for (let end = 1; end < line.length; end++) {
          const apart = L.LineUtil.pointToSegmentDistance(pointer, line[end - 1], line[end]);
          if (apart < least) [least, nearest] = [apart, [line[end - 1], line[end]]];
        }
      }
      return nearest && map.unproject(L.LineUtil.closestPointOnSegment(pointer, ...nearest));
    }

    const kmOfClick = (at) => at.distanceTo(map.unproject(map.project(at).add([PIXELS_TO_A_ROAD, 0]))) / 1000;

    function show(at) {
      if (at) hint.textContent = data.closing_hints[kmOfClick(at) > MOST_KM_OF_CLICK ? "zoom" : "close"];
      if (at) ring.setLatLng(at).addTo(map);
      else ring.remove();
      map.getContainer().classList.toggle("over-road", Boolean(at));
    }

    const handlers = {
      mousemove: (event) => show(isOverMark ? null : onRoad(event.latlng)),
      "mouseout movestart": () => show(null),
      click(event) {
        const at = onRoad(event.latlng);
        if (!at) return;
        const km = kmOfClick(at);
        if (km > MOST_KM_OF_CLICK) return void map.setView(at, map.getZoom() + 2);
        const feature = { type: "Feature", properties: { path: [at.lat, at.wrap().lng, km] } };
        group.fire("click", { latlng: at, layer: { toGeoJSON: () => feature } });
      },
    };
    map.on(handlers);
    group.on("mouseover", (event) => (isOverMark = !event.layer.options.bubblingMouseEvents));
    group.on("mouseout layerremove", () => (isOverMark = false));
    group.once("remove", function () {
      map.off(handlers);
      show(null);
    });
  }

  function drawPlan(group, data) {
    group.on("add", function () {
      const map = group._map, names = L.layerGroup().addTo(map);
      const paint = painter(map, group, data, data.villages.length > MOST_SVG_VILLAGES ? 0.6 : 1);
      map.planRenderer ||= data.villages.length > MOST_SVG_VILLAGES ? L.canvas() : L.svg();
      setTiles(map, data.tiles);
      setLegend(map, data.legend);
      map.fitArea();
      let paintedZoom = null;

      function redraw() {
        names.clearLayers();
        drawNames(map, names, data);
        if (paintedZoom === map.getZoom()) return;
        paintedZoom = map.getZoom();
        group.clearLayers();
        setLegend(map, isCrowded(map, data) ? data.legend_from_afar : data.legend);
        data.closures.forEach(paint.closedStretch);
        if (isCrowded(map, data)) {
          paint.overview();
          data.sites.forEach(paint.rule);
          data.closures.forEach(paint.closureSign);
          return;
        }
        data.trails.forEach(paint.trail);
        data.trips.forEach(paint.arrow);
        const frameAll = data.sites.length <= MOST_FRAMED_SITES;
        data.sites.forEach((mark, index) => (frameAll || mark.open || !mark.in_village) && paint.site(mark, index));
        [...data.villages].sort((a, b) => b.radius - a.radius).forEach(paint.village);
        data.sites.forEach(paint.outline);
        data.sites.forEach(paint.rule);
        data.closures.forEach(paint.closureSign);
      }

      redraw();
      map.on("moveend", redraw);
      if (data.closing_hints) offerClosing(map, group, data);
      group.once("remove", function () {
        map.off("moveend", redraw);
        names.remove();
        group.clearLayers();
      });
    });
  }

  return { decode, element, note, setUp, setTiles, setLegend, drawPlan };
})();
