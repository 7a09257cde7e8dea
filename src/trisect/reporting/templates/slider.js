// The slider only shows ready-made text.

function connectSlider(section) {
  const stops = JSON.parse(section.querySelector("#stops").textContent);
  const input = section.querySelector("input");
  const marker = section.querySelector("circle.chosen");
  const show = () => {
    const stop = stops[input.value];
    marker.setAttribute("cx", `${stop.x}%`);
    marker.setAttribute("cy", `${stop.y}%`);
    input.setAttribute("aria-valuetext", stop.text);
    section.querySelector("#size").textContent = stop.text;
    section.querySelector("#unnamed").textContent = stop.more;
    section.querySelectorAll("#held li").forEach((item, at) => {
      item.hidden = stop.holds[at] === "0";
    });
  };
  input.parentElement.hidden = false;
  input.addEventListener("input", show);
  show();
}

document.querySelectorAll("#frontier").forEach(connectSlider);
