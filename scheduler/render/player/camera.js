// What part of the plane the stage shows: it follows the swarm until the user pans or zooms.
/* global Pen */
/* exported Camera */
'use strict';

class Camera {
  // `onGrab` may give {move, drop, cancel} for something under the pointer, which a drag then carries.
  constructor(canvas, onChange, onTap, onGrab) {
    Object.assign(this, {canvas, onChange, onTap, onGrab, following: true, centre: [0, 0], unit: 1, pointers: new Map(), dragged: 0, held: null});
    canvas.addEventListener('pointerdown', (event) => this.press(event));
    canvas.addEventListener('pointermove', (event) => this.drag(event));
    canvas.addEventListener('pointerup', (event) => this.release(event));
    canvas.addEventListener('pointercancel', (event) => {
      this.pointers.delete(event.pointerId);
      this.letGo();
    });
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.pointOf(event));
    }, {passive: false});
  }

  pointOf(event) {
    return [event.offsetX, event.offsetY].map((value) => value / Pen.pixelsOf(this.canvas));
  }

  static fit([low, high], width, height, margin) {
    const room = [width, height].map((size) => Math.max(size - 2 * margin, 10));
    const unit = Math.max((high[0] - low[0]) / room[0], (high[1] - low[1]) / room[1]);
    return {centre: Pen.between(low, high, 0.5), unit: unit || 1 / room[0]};
  }

  // The scale changes geometrically and the centre in step with it, so what both boxes hold stays in sight.
  follow(fromBox, toBox, fraction) {
    if (!this.following || this.held) {
      return;
    }
    const {width, height} = Pen.sizeOf(this.canvas);
    const [from, to] = [fromBox, toBox].map((box) => Camera.fit(box, width, height, 30));
    this.unit = from.unit * (to.unit / from.unit) ** fraction;
    const alike = Math.abs(to.unit / from.unit - 1) < 1e-6;
    this.centre = Pen.between(from.centre, to.centre, alike ? fraction : (this.unit - from.unit) / (to.unit - from.unit));
  }

  projection() {
    const {width, height} = Pen.sizeOf(this.canvas);
    return {centre: this.centre, a: 1 / this.unit, b: 0, c: 0, d: -1 / this.unit, width, height};
  }

  pan(dx, dy) {
    this.following = false;
    this.centre = [this.centre[0] - dx * this.unit, this.centre[1] + dy * this.unit];
    this.onChange();
  }

  zoom(factor, about) {
    const {width, height} = Pen.sizeOf(this.canvas);
    const [dx, dy] = about ? [about[0] - width / 2, about[1] - height / 2] : [0, 0];
    this.unit /= factor;
    this.pan(dx * (1 - factor), dy * (1 - factor));
  }

  letGo() {
    if (this.held) {
      this.held.cancel();
      this.held = null;
    }
  }

  press(event) {
    this.letGo();
    this.held = this.pointers.size || event.button ? null : this.onGrab(this.pointOf(event));
    this.canvas.setPointerCapture(event.pointerId);
    this.dragged = this.pointers.size ? Infinity : 0;
    this.pointers.set(event.pointerId, this.pointOf(event));
  }

  drag(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) {
      return;
    }
    const now = this.pointOf(event);
    const other = [...this.pointers.values()].find((point) => point !== before);
    const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    this.pointers.set(event.pointerId, now);
    this.dragged += gap(now, before);
    if (other) {
      this.zoom(Math.max(gap(now, other), 1) / Math.max(gap(before, other), 1), other);
    } else if (this.dragged > 5 && this.held) {
      this.held.move(Pen.unproject(this.projection(), now));
    } else if (this.dragged > 5) {
      this.pan(now[0] - before[0], now[1] - before[1]);
    }
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && this.dragged <= 5) {
      this.onTap(this.pointOf(event), event);
    } else if (this.held) {
      this.held.drop(Pen.unproject(this.projection(), this.pointOf(event)));
    }
    this.letGo();
  }
}
