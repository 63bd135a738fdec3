// Controls for the frames that _ext/book_frames.py draws. A frame is fetched when it is asked for.
"use strict";

(() => {
  const MILLISECONDS_A_FRAME = 1200;

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function addSlider(row, { label, stops, start }, onMove) {
    const box = add(row, "label");
    add(box, "span", { textContent: label });
    const input = add(box, "input", { type: "range", min: 0, step: 1, oninput: onMove });
    const shown = add(box, "span", { className: "frames-value", ariaHidden: "true" });
    const slider = {
      position: () => input.valueAsNumber,
      count: () => stops.length,
      moveTo: (position) => (input.value = position),
      // Take another case's stops, and stay as near as they allow to the present value.
      setStops(others, value = stops[slider.position()]) {
        stops = others;
        const gaps = stops.map((stop) => Math.abs(stop - value));
        input.max = stops.length - 1;
        input.value = gaps.indexOf(Math.min(...gaps));
      },
      showValue() {
        shown.textContent = stops[slider.position()];
        input.setAttribute("aria-valuetext", shown.textContent);
      },
    };
    slider.setStops(stops, start);
    slider.showValue();
    return slider;
  }

  // Back, Next and Play, for a widget whose one slider is a sequence. Returns how to stop playing.
  function addButtons(row, slider, show) {
    const group = add(row, "span", { className: "frames-buttons" });
    const button = (textContent, onclick) =>
      add(group, "button", { type: "button", textContent, onclick });
    const atEnd = () => slider.position() === slider.count() - 1;
    let timer = null;
    function go(position) {
      slider.moveTo(position);
      show();
    }
    function pause() {
      clearInterval(timer);
      timer = null;
      play.textContent = "Play";
    }
    function step(by) {
      pause();
      go(slider.position() + by);
    }
    function advance() {
      go(atEnd() ? 0 : slider.position() + 1);
      if (atEnd()) pause();
    }
    button("Back", () => step(-1));
    button("Next", () => step(1));
    const play = button("Play", () => {
      if (timer) return pause();
      timer = setInterval(advance, MILLISECONDS_A_FRAME);
      play.textContent = "Pause";
      advance();
    });
    return pause;
  }

  // On a phone the picture shrinks to fit. At full size it scrolls, under the same controls.
  function addEnlarger(widget) {
    const button = add(widget, "button", { type: "button", className: "frames-enlarge" });
    button.textContent = "Enlarge";
    button.onclick = () => {
      button.textContent = widget.classList.toggle("frames-large") ? "Fit the page" : "Enlarge";
    };
  }

  function animate(widget) {
    const { folder, cases } = JSON.parse(widget.dataset.frames);
    const picture = widget.querySelector("img");
    const message = widget.querySelector(".frames-message");
    const row = add(widget, "div", { className: "frames-controls" });
    widget.prepend(row);
    let chosen = 0;
    let pause = () => {};

    function show() {
      sliders.forEach((slider) => slider.showValue());
      const frame = sliders.reduce((sum, slider) => sum * slider.count() + slider.position(), 0);
      // The words wait for their picture, so that the two never disagree.
      picture.onload = () => (message.textContent = picture.alt = cases[chosen].messages[frame]);
      picture.onerror = () => (message.textContent = picture.alt = "This picture did not load.");
      picture.loading = "eager";
      picture.src = `${folder}/${chosen}-${frame}.png`;
    }

    if (cases.length > 1) {
      const box = add(row, "label", { className: "frames-choice" });
      add(box, "span", { textContent: "loads" });
      const menu = add(box, "select");
      cases.forEach(({ name }) => add(menu, "option", { textContent: name }));
      menu.onchange = () => {
        chosen = menu.selectedIndex;
        sliders.forEach((slider, k) => slider.setStops(cases[chosen].sliders[k].stops));
        show();
      };
    }
    const sliders = cases[0].sliders.map((each) =>
      addSlider(row, each, () => {
        pause();
        show();
      }),
    );
    if (sliders.length === 1) pause = addButtons(row, sliders[0], show);
    addEnlarger(widget);
  }

  document.querySelectorAll(".frames").forEach(animate);
})();
